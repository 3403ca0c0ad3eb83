# Reads flags and subcommands from a command line, and writes the help for them.
class OptionParser
  class Exception < ::Exception
  end

  class InvalidOption < Exception
    def initialize(option : String)
      super("Invalid option: #{option}")
    end
  end

  class MissingOption < Exception
    def initialize(option : String)
      super("Missing option: #{option}")
    end
  end

  # What a flag takes, from the least demanding to the most.
  private enum Takes
    Nothing
    Optional
    Required
  end

  private record Action, takes : Takes, callback : String ->
  

  property? gnu_optional_args : Bool
  property summary_indent : String = "    "
  getter summary_width : Int32 = 32
  setter banner : String?

  @actions = {} of String => Action
  # The lines of the help. Subclasses read them under this name.
  @flags = [] of String
  @subcommand_lines = [] of String
  @stopped = false
  @unknown_args : (Array(String), Array(String) ->)?
  @missing_option : (String ->)?
  @invalid_option : (String ->)?
  @before_each : (String ->)?

  def self.parse(args : Array(String) = ARGV, *, gnu_optional_args : Bool = false, &) : self
    parser = new(gnu_optional_args: gnu_optional_args)
    yield parser
    parser.parse(args)
    parser
  end

  def self.new(*, gnu_optional_args : Bool = false, &) : self
    new(gnu_optional_args: gnu_optional_args).tap { |parser| yield parser }
  end

  def initialize(*, @gnu_optional_args : Bool = false)
  end

  def summary_width=(width : Int32)
    raise ArgumentError.new("Negative summary width: #{width}") if width < 0
    @summary_width = width
  end

  # A *flag* without a dash is a subcommand.
  def on(flag : String, description : String, &block : String ->) : Nil
    name, takes = read_definition(flag)
    @actions[name] = Action.new(takes, block)
    describe(flag, description, subcommand: !flag.starts_with?('-'))
  end

  def on(short_flag : String, long_flag : String, description : String, &block : String ->) : Nil
    {short_flag: short_flag, long_flag: long_flag}.each do |role, flag|
      raise ArgumentError.new("Argument '#{role}' (#{flag.inspect}) must start with a dash (-)") unless flag.empty? || flag[0] == '-'
    end
    definitions = [short_flag, long_flag].reject(&.empty?).map { |flag| read_definition(flag) }
    definitions.each { |name, _| @actions[name] = Action.new(definitions.max_of(&.[1]), block) }
    describe("#{short_flag}, #{long_flag}", description, subcommand: false)
  end

  def separator(message = "") : Nil
    @flags << message.to_s
  end

  def unknown_args(&@unknown_args : Array(String), Array(String) ->)
  end

  def missing_option(&@missing_option : String ->)
  end

  def invalid_option(&@invalid_option : String ->)
  end

  def before_each(&@before_each : String ->)
  end

  # Leaves the rest of the arguments unparsed, as `--` does.
  def stop : Nil
    @stopped = true
  end

  def to_s(io : IO) : Nil
    io << @banner << '\n' if @banner
    @flags.join(io, '\n')
  end

  # Runs the handlers and removes from *args* what they took. What handlers define lasts for this call only.
  def parse(args : Array(String) = ARGV) : Nil
    saved = {@actions.dup, @flags.dup, @banner, @unknown_args, @missing_option, @invalid_option, @before_each}
    begin
      rest = args.dup
      unknown = take_options(rest)
      args.replace(unknown + rest)
      @unknown_args.try(&.call(unknown.dup, rest))
      unknown.each { |argument| complain(@invalid_option, InvalidOption, argument) if argument.starts_with?('-') && argument != "-" }
    ensure
      @actions, @flags, @banner, @unknown_args, @missing_option, @invalid_option, @before_each = saved
      @stopped = false
    end
  end

  # Takes arguments from the front of *rest*, and returns those that no handler wanted.
  private def take_options(rest : Array(String)) : Array(String)
    unknown = [] of String
    while !@stopped && (argument = rest.shift?) && argument != "--"
      @before_each.try(&.call(argument))
      unknown << argument if @stopped || !handle(argument, rest)
    end
    unknown
  end

  private def handle(argument : String, rest : Array(String)) : Bool
    name, value = split_argument(argument)
    action = @actions[name]?
    return false if !action || (value && action.takes.nothing?)
    value ||= rest.shift? if action.takes.required? || (action.takes.optional? && optional_value?(rest.first?))
    complain(@missing_option, MissingOption, name) if !value && action.takes.required?
    leave_subcommands unless name.starts_with?('-')
    action.callback.call(value || "")
    true
  end

  private def optional_value?(argument : String?) : Bool
    !@gnu_optional_args && !argument.nil? && !@actions.has_key?(argument)
  end

  private def split_argument(argument : String) : {String, String?}
    if argument.starts_with?("--")
      name, equals, value = argument.partition('=')
      {name, equals.empty? ? nil : value}
    elsif argument.starts_with?('-') && argument.size > 2
      {argument[0, 2], argument[2..]}
    else
      {argument, nil}
    end
  end

  private def read_definition(flag : String) : {String, Takes}
    return {flag, Takes::Nothing} unless flag.starts_with?('-')
    name_size = flag.starts_with?("--") ? flag.tr("=", " ").index(' ') || flag.size : {2, flag.size}.min
    placeholder = flag[name_size..]
    return {flag, Takes::Nothing} if placeholder.empty?
    optional = placeholder.lstrip(" =").starts_with?('[') && placeholder.ends_with?(']')
    {flag[0, name_size], optional ? Takes::Optional : Takes::Required}
  end

  private def leave_subcommands : Nil
    @actions.select! { |name, _| name.starts_with?('-') }
    @flags -= @subcommand_lines
  end

  private def complain(handler : (String ->)?, error : Exception.class, option : String) : Nil
    handler ? handler.call(option) : raise error.new(option)
  end

  private def describe(flags : String, description : String, subcommand : Bool) : Nil
    next_line = "\n#{@summary_indent}#{" " * (@summary_width + 1)}"
    head = flags.size > @summary_width ? flags + next_line : flags.ljust(@summary_width + 1)
    @flags << @summary_indent + head + description.gsub('\n', next_line)
    @subcommand_lines << @flags.last if subcommand
  end
end
