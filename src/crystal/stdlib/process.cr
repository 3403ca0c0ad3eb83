# The running program. Starting other processes is not supported.
class Process
  PATH_DELIMITER = ':'

  # The folder that the program started in.
  INITIAL_PWD = Dir.current

  record Tms, utime : Float64, stime : Float64, cutime : Float64, cstime : Float64

  # Ends the program without running `at_exit` handlers.
  def self.exit(status : Int32 = 0) : NoReturn
    Zoisite.halt(status)
  end

  @[Native("system.processId")]
  def self.pid : Int64
  end

  # The processor time used so far, in seconds. There are no children to count.
  def self.times : Tms
    Tms.new(user_seconds, system_seconds, 0.0, 0.0)
  end

  # The program's source file, which stands for the executable that Crystal would have built.
  def self.executable_path : String?
    File.realpath(PROGRAM_NAME) if File.file?(PROGRAM_NAME)
  end

  def self.find_executable(name : Path | String, path : String? = ENV["PATH"]?, pwd : Path | String = Dir.current) : String?
    folders = name.to_s.includes?('/') ? [""] : (path || "").split(PATH_DELIMITER, remove_empty: true)
    candidates = folders.map { |folder| File.expand_path(name, File.expand_path(folder, pwd)) }
    candidates.find { |file| File.file?(file) && File::Info.executable?(file) }
  end

  def self.quote(args : Enumerable(String)) : String
    quote_posix(args)
  end

  def self.quote(arg : String) : String
    quote_posix(arg)
  end

  def self.quote_posix(args : Enumerable(String)) : String
    args.join(' ') { |arg| quote_posix(arg) }
  end

  def self.quote_posix(arg : String) : String
    arg.empty? || arg.count("^a-zA-Z0-9%+,./:=@_-") > 0 ? "'#{arg.gsub('\'', %('"'"'))}'" : arg
  end

  def self.parse_arguments(line : String) : Array(String)
    parse_arguments_posix(line)
  end

  # Splits *line* into words as a shell does, but expands nothing.
  def self.parse_arguments_posix(line : String) : Array(String)
    piece = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\(.)|(["'])|[^\s"'\\]+|\\/m
    line.scan(/(?:#{piece})+/).map do |word|
      word[0].gsub(piece) do |text, found|
        raise ArgumentError.new("Unmatched quote") if found[4]?
        found[1]? || found[2]?.try(&.gsub(/\\(["\\])/, "\\1")) || found[3]? || text
      end
    end
  end

  @[Native("formats.userSeconds")]
  private def self.user_seconds : Float64
  end

  @[Native("formats.systemSeconds")]
  private def self.system_seconds : Float64
  end

  {% for name in %w(run new exec fork signal on_terminate on_interrupt) %}
    {% for block in ["", "&"] %}
      def self.{{name.id}}(*args, **options, {{block.id}})
        \{% raise "Process.#{@def.name} is not supported: zoisite programs cannot start processes or use signals" %}
      end
    {% end %}
  {% end %}
end
