# The running program, and the processes that it starts.
class Process
  PATH_DELIMITER = ':'

  # The folder that the program started in.
  INITIAL_PWD = Dir.current

  record Tms, utime : Float64, stime : Float64, cutime : Float64, cstime : Float64

  # Ends the program without running `at_exit` handlers.
  def self.exit(status : Int32 = 0) : NoReturn
    Zoisite.halt(status)
  end

  @[Native("system.processId", context: true)]
  def self.pid : Int64
  end

  # The processor time used so far, in seconds. Node does not tell that of children, so theirs is zero.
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

  def self.quote_windows(args : Enumerable(String)) : String
    args.join(' ') { |arg| quote_windows(arg) }
  end

  # Backslashes are special only before a quote, which the closing one is too.
  def self.quote_windows(arg : String) : String
    escaped = arg.gsub(/(\\*)"/) { |_, found| %(#{found[1] * 2}\\") }
    arg.empty? || arg.count(" \t") > 0 ? %("#{escaped.sub(/\\+\z/) { |run| run * 2 }}") : escaped
  end

  # Splits *line* into words as the C runtime of Windows does.
  def self.parse_arguments_windows(line : String) : Array(String)
    words, word, quoted = [] of String, nil, false
    line.scan(/(\\*)("{1,2})|./m) do |piece|
      if (quotes = piece[2]?)
        word = "#{word}#{"\\" * (piece[1].size // 2)}#{'"' if piece[1].size.odd?}"
        live = quotes.size - piece[1].size % 2
        word += '"' if live == 2 && quoted
        quoted = !quoted if live == 1
      elsif quoted || !piece[0].in?(" ", "\t")
        word = "#{word}#{piece[0]}"
      else
        words << word if word
        word = nil
      end
    end
    raise ArgumentError.new("Unmatched quote") if quoted
    word ? words << word : words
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

  @[Native("formats.userSeconds", context: true)]
  private def self.user_seconds : Float64
  end

  @[Native("formats.systemSeconds", context: true)]
  private def self.system_seconds : Float64
  end
end

require "./process/status"
require "./process/running"
require "./process/signalling"
