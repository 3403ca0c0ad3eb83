# Prints progress and the closing summary, in the form that `crystal spec` has.
module Spec
  enum Status
    Success
    Fail
    Error
    Pending

    def letter : Char
      ".FE*"[value]
    end

    # An ANSI color code.
    def color : Int32
      success? ? 32 : pending? ? 33 : 31
    end
  end

  record Result, example : Example, status : Status, seconds : Float64, error : Exception? do
    def failed? : Bool
      status.fail? || status.error?
    end
  end

  class Report
    COMMENT_COLOR = 36

    @results = [] of Result
    getter? success = true

    def initialize(@options : Options)
    end

    def aborted? : Bool
      @options.fail_fast? && !success?
    end

    def enter(group : ExampleGroup) : Nil
      puts indented(group) if @options.verbose? && !@options.tap? && group.parent
    end

    def add(result : Result) : Nil
      @results << result
      @success = false if result.failed?
      if @options.tap?
        puts "#{"not " if result.failed?}ok #{@results.size} -#{" # SKIP" if result.status.pending?} #{result.example.full_description}"
      elsif @options.verbose?
        puts paint(indented(result.example), result.status.color)
      else
        print paint(result.status.letter.to_s, result.status.color)
      end
      STDOUT.flush
    end

    def list_tags(examples : Array(Example)) : Nil
      counts = examples.flat_map { |example| example.all_tags.empty? ? ["untagged"] : example.all_tags.to_a }.tally
      width = counts.keys.max_of?(&.size) || 0
      counts.to_a.sort_by { |tag, count| {-count, tag} }.each { |tag, count| puts "#{tag.rjust(width)}: #{count}" }
    end

    def finish(seconds : Float64, focused : Bool) : Nil
      return puts "1..#{@results.size}" if @options.tap?
      puts unless @options.verbose?
      failures = @results.select(&.status.fail?) + @results.select(&.status.error?)
      print_pending
      print_failures(failures)
      print_slowest(seconds) if @options.profile?
      puts
      puts paint("Aborted!", Status::Error.color) if aborted?
      puts "Finished in #{duration(seconds)}"
      print_totals
      puts paint("Only running `focus: true`", COMMENT_COLOR) if focused
      puts paint("Randomized with seed: #{@options.seed}", COMMENT_COLOR) if @options.seed
      print_commands(failures)
    end

    private def print_pending : Nil
      pending = @results.select(&.status.pending?)
      puts "\nPending:" unless pending.empty?
      pending.each { |result| puts paint("  #{result.example.full_description}", result.status.color) }
    end

    private def print_failures(failures : Array(Result)) : Nil
      puts "\nFailures:" unless failures.empty?
      failures.each_with_index(1) do |result, number|
        puts "\n#{number.to_s.rjust(3)}) #{result.example.full_description}"
        error = result.error
        if error.is_a?(SpecError)
          source = File.read_lines(error.file)[error.line - 1]? if File.file?(error.file)
          puts paint("     Failure/Error: #{source.strip}", result.status.color) if source
          print_message(error.to_s)
          puts "\n#{paint("     # #{relative(error.file)}:#{error.line}", COMMENT_COLOR)}"
        elsif error
          print_message(error.inspect_with_backtrace)
        end
      end
    end

    private def print_message(message : String) : Nil
      puts
      message.split('\n').each { |line| puts "       #{paint(line, Status::Error.color)}" }
    end

    private def print_slowest(total : Float64) : Nil
      slowest = @results.sort_by { |result| -result.seconds }.first(10)
      seconds = slowest.sum(&.seconds)
      puts "\nTop 10 slowest examples (#{seconds.round(6)} seconds, #{(seconds * 100 / total).round(2)}% of total time):"
      slowest.each do |result|
        puts "  #{result.example.full_description}"
        puts "    #{result.seconds.round(6)} seconds #{location(result.example)}"
      end
    end

    private def print_totals : Nil
      failed, errors, pending = {Status::Fail, Status::Error, Status::Pending}.map { |status| @results.count(&.status.==(status)) }
      status = !success? ? Status::Fail : pending > 0 ? Status::Pending : Status::Success
      puts paint("#{@results.size} examples, #{failed} failures, #{errors} errors, #{pending} pending", status.color)
    end

    private def print_commands(failures : Array(Result)) : Nil
      puts "\nFailed examples:\n\n" unless failures.empty?
      failures.each do |result|
        command = paint("zoisite spec #{location(result.example)}", result.status.color)
        puts "#{command} #{paint("# #{result.example.full_description}", COMMENT_COLOR)}"
      end
    end

    private def duration(seconds : Float64) : String
      return "#{(seconds * 1e6).round.to_i} microseconds" if seconds < 0.001
      return "#{(seconds * 1e3).round(2)} milliseconds" if seconds < 1
      return "#{seconds.round(2)} seconds" if seconds < 60
      "#{seconds.to_i // 60}:#{(seconds.to_i % 60).to_s.rjust(2, '0')} minutes"
    end

    private def indented(item : Item) : String
      "  " * (item.lineage.size - 1) + item.heading.description
    end

    private def location(example : Example) : String
      "#{relative(example.heading.file)}:#{example.heading.line}"
    end

    private def relative(file : String) : String
      file.lchop("#{Dir.current}/")
    end

    private def paint(text : String, color : Int32) : String
      @options.color? ? "\e[#{color}m#{text}\e[0m" : text
    end
  end
end
