# A child process, held by the runtime.
class Zoisite::Child
  # What a standard stream of the child is, besides a descriptor of this process.
  PIPE    = -1
  NOTHING = -2

  SHELL        = "/bin/sh"
  DEFAULT_PATH = "/usr/bin:/bin"

  # How it ended.
  class Ending
    @[NativeCode("$0.code")]
    def code : Int32?
    end

    @[NativeCode("$0.signal")]
    def signal : String?
    end

    def status : Process::Status
      name = signal
      Process::Status.new(name ? Signal.parse?(name).try(&.value) || 0x7f : (code || 0) << 8)
    end
  end

  def self.start(command : String, args : Array(String), env : Process::Env, clear_env : Bool, shell : Bool, chdir : Path | String?, streams : {Int32, Int32, Int32}) : Child
    check_available
    argv = shell ? shell_argv(command, args) : [command] + args
    argv.each(&.check_no_null_byte)
    folder = working_folder(chdir)
    variables = environment(env, clear_env).flat_map { |name, value| [name, value] }
    file = locate(argv.first, folder)
    child = file && launch(file, storage_of(argv), storage_of(variables), folder, *streams)
    child || raise File::Error.from_os_error("Error executing process", file ? Errno.value : Errno::ENOENT, file: command)
  end

  # The arguments reach the command through `"${@}"`, so the shell never reads them as code.
  private def self.shell_argv(command : String, args : Array(String)) : Array(String)
    return [SHELL, "-c", command] if args.empty?
    script = command.includes?(' ') ? command : %(#{command} "${@}")
    raise ArgumentError.new(%(Can't specify arguments in both command and args without including "${@}" into your command)) unless script.includes?(%("${@}"))
    [SHELL, "-c", script, "sh"] + args
  end

  private def self.working_folder(chdir : Path | String?) : String
    return Dir.current unless chdir
    raise File::Error.from_os_error("Error while changing directory", Errno::ENOENT, file: chdir.to_s) unless Dir.exists?(chdir)
    File.expand_path(chdir)
  end

  private def self.environment(changes : Process::Env, clear : Bool) : Hash(String, String)
    variables = clear ? {} of String => String : ENV.to_h
    changes.try &.each do |name, value|
      raise ArgumentError.new("Invalid env key #{name.inspect}") if name.empty? || name.includes?('=')
      name.check_no_null_byte("key")
      value ? (variables[name] = value.check_no_null_byte("value")) : variables.delete(name)
    end
    variables
  end

  # The search uses this program's PATH, and not the one that the child is given.
  private def self.locate(name : String, folder : String) : String?
    return File.expand_path(name, folder) if name.includes?('/')
    path = ENV.fetch("PATH", DEFAULT_PATH)
    return if name.empty? || path.empty?
    candidates = path.split(Process::PATH_DELIMITER).map { |entry| File.join(File.expand_path(entry, folder), name) }
    candidates.find { |file| File::Info.executable?(file) && File.file?(file) }
  end

  private def self.storage_of(strings : Array(String)) : Zoisite::Storage(String)
    strings.each_with_object(Zoisite::Storage(String).empty) { |string, storage| storage.push(string) }
  end

  @[Native("system.processesOf", context: true)]
  private def self.check_available : Nil
  end

  @[Native("system.startProcess", context: true)]
  private def self.launch(file : String, argv : Zoisite::Storage(String), env : Zoisite::Storage(String), cwd : String, input : Int32, output : Int32, error : Int32) : Child?
  end

  # The number by which a child can use the descriptor itself.
  @[Native("system.sharedNumber", context: true)]
  def self.shared_number(descriptor : Zoisite::Descriptor) : Int32?
  end

  @[NativeCode("$0.pid")]
  def pid : Int32
  end

  @[NativeCode("$0.pipes[$1]")]
  def pipe(index : Int32) : Zoisite::Descriptor?
  end

  @[NativeCode("$0.ending")]
  def ending : Zoisite::Inbox(Ending)
  end
end
