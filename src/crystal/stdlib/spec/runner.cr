# Collects the examples while the program's top level runs, then filters and runs them.
class Spec::Runner
  getter root : ExampleGroup
  @open_group : ExampleGroup
  @running = false

  def initialize
    @root = @open_group = ExampleGroup.new(Heading.new("", "", 0, 0, false, nil), nil)
  end

  def add_group(heading : Heading, body : ->) : Nil
    raise NestingSpecError.new("Can't nest `describe` or `context` in `it`", heading.file, heading.line) if @running
    outer = @open_group
    outer.children << (@open_group = ExampleGroup.new(heading, outer))
    begin
      body.call
    ensure
      @open_group = outer
    end
  end

  def add_example(heading : Heading, body : (->)?) : Nil
    raise NestingSpecError.new("Can't nest `it` or `pending`", heading.file, heading.line) if @running
    @open_group.children << Example.new(heading, @open_group, body)
  end

  def group_for(hook : String) : ExampleGroup
    raise "Can't call `#{hook}` outside of a describe/context" if @open_group.same?(@root)
    @open_group
  end

  # Returns whether no example failed.
  def run(options : Options) : Bool
    focused = filter(options)
    report = Report.new(options)
    if options.list_tags?
      report.list_tags(@root.descendants.select(Example))
    else
      @running = true
      seed = options.seed
      elapsed = Spec.seconds_for { run_group(@root, options, report, seed && Random.new(seed)) }
      report.finish(elapsed, focused)
    end
    report.success?
  end

  # Returns whether `focus: true` narrowed the run.
  private def filter(options : Options) : Bool
    if pattern = options.pattern
      @root.keep(->(item : Item) { item.full_description.includes?(pattern) })
    end
    unless options.locations.empty?
      @root.keep_innermost(->(item : Item) do
        heading = item.heading
        options.locations.any? { |file, line| (file.nil? || file == heading.file) && heading.line <= line && line <= heading.end_line }
      end)
    end
    focused = @root.descendants.any?(&.heading.focus?)
    @root.keep(->(item : Item) { item.heading.focus? }) if focused
    @root.keep(->(item : Item) { item.heading.tags.any?(&.in?(options.tags)) }) unless options.tags.empty?
    unless options.excluded_tags.empty?
      @root.keep(->(item : Item) { item.is_a?(Example) && item.all_tags.none?(&.in?(options.excluded_tags)) })
    end
    focused
  end

  private def run_group(group : ExampleGroup, options : Options, report : Report, random : Random?) : Nil
    report.enter(group)
    body = ->do
      group.before_all.each(&.call)
      (random ? group.children.shuffle(random) : group.children).each do |child|
        break if report.aborted?
        run_group(child, options, report, random) if child.is_a?(ExampleGroup)
        run_example(child, options, report) if child.is_a?(Example)
      end
      group.after_all.reverse_each(&.call)
    end
    group.around_all.reverse_each { |hook| body = wrap(hook, ExampleGroup::Procsy.new(group, body)) }
    body.call
  end

  private def run_example(example : Example, options : Options, report : Report) : Nil
    block = example.block
    return report.add(Result.new(example, Status::Pending, 0.0, nil)) unless block
    return report.add(Result.new(example, Status::Success, 0.0, nil)) if options.dry_run?
    groups = [@root] + example.lineage.select(ExampleGroup)
    body = ->do
      groups.each(&.before_each.each(&.call))
      report.add(outcome(example, block))
      groups.reverse_each(&.after_each.reverse_each(&.call))
    end
    groups.flat_map(&.around_each).reverse_each { |hook| body = wrap(hook, Example::Procsy.new(example, body)) }
    body.call
  end

  private def wrap(hook, procsy) : ->
    ->{ hook.call(procsy) }
  end

  private def outcome(example : Example, block : ->) : Result
    error = nil
    elapsed = Spec.seconds_for do
      block.call
    rescue raised
      error = raised
    end
    status = case error
             when Nil             then Status::Success
             when AssertionFailed then Status::Fail
             when ExamplePending  then Status::Pending
             else                      Status::Error
             end
    Result.new(example, status, elapsed, error)
  end
end

module Spec
  # :nodoc:
  def self.seconds_for(&) : Float64
    start = milliseconds
    yield
    (milliseconds - start) / 1000
  end

  @[NativeCode("performance.now()")]
  private def self.milliseconds : Float64
  end
end
