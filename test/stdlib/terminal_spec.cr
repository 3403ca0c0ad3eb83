require "spec"
require "benchmark"
require "colorize"
require "log/json"
require "log/spec"
require "option_parser"

private def tool_parser(seen : Array(String)) : OptionParser
  OptionParser.new do |parser|
    parser.on("-o FILE", "--out=FILE", "Where to write") { |file| seen << file }
    parser.on("serve", "Serve the site") { parser.on("--port [N]", "Port") { |port| seen << "port #{port}" } }
  end
end

describe OptionParser do
  it "takes flags and subcommands, and leaves the rest" do
    seen, arguments = [] of String, %w(-oa in serve --out b --port 80 -- -x)
    tool_parser(seen).parse(arguments)
    {seen, arguments}.should eq({["a", "b", "port 80"], ["in", "-x"]})
  end

  it "names what is wrong" do
    expect_raises(OptionParser::InvalidOption, "Invalid option: --port") { tool_parser([] of String).parse(%w(--port)) }
    expect_raises(OptionParser::MissingOption, "Missing option: -o") { tool_parser([] of String).parse(%w(-o)) }
  end

  it "lines up its help" do
    lines = tool_parser([] of String).to_s.lines
    lines.should eq(["    #{"-o FILE, --out=FILE".ljust(33)}Where to write", "    #{"serve".ljust(33)}Serve the site"])
  end
end

describe Colorize do
  it "ends only the styles that it started" do
    "hi".colorize(:red).on_blue.bold.toggle(true).to_s.should eq("\e[31;44;1mhi\e[39;49;22m")
    "hi".colorize(1, 2, 3).toggle(false).to_s.should eq("hi")
  end
end

describe Log do
  it "routes by source and level, and skips the block of a filtered entry" do
    builder, backend = Log::Builder.new, Log::MemoryBackend.new
    log = builder.for("db.pool")
    builder.bind("db.*", :warn, backend)
    log.info { fail("the block ran") }
    log.error { "lost" }
    builder.for("dbx").error { "unbound" }
    backend.entries.map(&.message).should eq(["lost"])
  end

  it "writes data and context, at the latest when closed" do
    io = IO::Memory.new
    backend = Log::IOBackend.new(io)
    Log.with_context(user: 7) { Log.new("web", backend, :info).warn(&.emit("slow", path: "/", ms: [1, 2])) }
    backend.close
    io.to_s.should end_with(%(Z   WARN - web: slow -- path: "/", ms: [1, 2] -- user: 7\n))
  end

  it "captures entries in specs" do
    logs = Log.capture { Log.for("job").info(&.emit("done", count: 2)) }
    logs.check(:info, /done/).entry.data.to_json.should eq(%({"count":2}))
  end
end

describe Benchmark do
  it "times a block" do
    Benchmark.measure("nap") { sleep 5.milliseconds }.real.should be >= 0.004
  end
end
