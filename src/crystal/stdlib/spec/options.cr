# The command line of a spec program.
class Spec::Options
  USAGE = <<-TEXT
    Options:
        -e, --example STRING    run the examples whose full description includes STRING
        -l, --line LINE         run the example or group at LINE
        --location FILE:LINE    run the example or group at LINE of FILE; may be repeated
        --tag TAG               run the examples with TAG, or with ~TAG those without it
        --list-tags             list the tags and how many examples have each
        --order MODE            `default`, `random`, or a seed for a random order
        --fail-fast             stop at the first failure
        --dry-run               pass every example without running it
        -p, --profile           list the 10 slowest examples
        -v, --verbose           list each example
        --tap                   report in the Test Anything Protocol
        --color, --no-color     turn colors on or off
        -h, --help              show this help
    TEXT

  getter pattern : String?
  getter locations = [] of {String?, Int32}
  getter tags = [] of String
  getter excluded_tags = [] of String
  getter seed : UInt64?
  getter? fail_fast = false
  getter? dry_run = false
  getter? list_tags = false
  getter? profile = false
  getter? verbose = false
  getter? tap = false
  getter? color : Bool

  def initialize(arguments : Array(String))
    @color = STDOUT.tty? && ENV["TERM"]? != "dumb" && !ENV["NO_COLOR"]?.presence
    @verbose = ENV["SPEC_VERBOSE"]? == "1"
    rest = arguments.flat_map { |argument| argument.starts_with?("--") ? argument.split('=', 2) : [argument] }
    while option = rest.shift?
      apply(option, rest)
    end
  end

  private def apply(option : String, rest : Array(String)) : Nil
    case option
    when "-e", "--example"       then @pattern = value_of(option, rest)
    when "-l", "--line"          then @locations << {nil, line_number(value_of(option, rest))}
    when "--location"            then add_location(value_of(option, rest))
    when "--tag"                 then add_tag(value_of(option, rest))
    when "--order"               then @seed = seed_for(value_of(option, rest))
    when "--fail-fast"           then @fail_fast = true
    when "--dry-run"             then @dry_run = true
    when "--list-tags"           then @list_tags = true
    when "-p", "--profile"       then @profile = true
    when "-v", "--verbose"       then @verbose = true
    when "--tap"                 then @tap = true
    when "--color", "--no-color" then @color = option == "--color"
    when "-h", "--help"
      puts USAGE
      exit
    else
      abort "Error: unknown argument '#{option}'\n#{USAGE}"
    end
  end

  private def value_of(option : String, rest : Array(String)) : String
    rest.shift? || abort "Error: #{option} needs a value"
  end

  private def line_number(text : String) : Int32
    text.to_i? || abort "Error: '#{text}' is not a line number"
  end

  private def add_location(location : String) : Nil
    file, _, line = location.rpartition(':')
    abort "Error: location '#{location}' must be FILE:LINE" if file.empty?
    @locations << {File.expand_path(file), line_number(line)}
  end

  private def add_tag(tag : String) : Nil
    (tag.starts_with?('~') ? @excluded_tags : @tags) << tag.lchop('~')
  end

  private def seed_for(mode : String) : UInt64?
    return if mode == "default"
    return rand(1..99_999).to_u64 if mode == "random"
    mode.to_u64? || abort "Error: order must be either 'default', 'random', or a numeric seed value"
  end
end
