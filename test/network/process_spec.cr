require "./helper"

describe Process do
  it "keeps arguments and variables as text, with or without a shell" do
    text = %(a b; $(echo c) `d` 'é" *)
    Process.run("printf", ["%s", text], &.output.gets_to_end).should eq(text)
    Process.run(%(printf %s "${@}"), [text], shell: true, &.output.gets_to_end).should eq(text)
    Process.run(%(printf %s "$TEXT"), shell: true, env: {"TEXT" => text}, &.output.gets_to_end).should eq(text)
    `printf %s #{Process.quote(text)}`.should eq(text)
    expect_raises(ArgumentError, "null byte") { Process.run("echo", ["a\0b"]) }
  end

  it "tells how a child ended" do
    {`echo out; exit 3`, $?.exit_code}.should eq({"out\n", 3})
    system("kill -KILL $$").should be_false
    {$?.exit_signal?, $?.exit_reason, $?.to_s}.should eq({Signal::KILL, Process::ExitReason::Aborted, "KILL"})
    expect_raises(File::AccessDeniedError, "Error executing process") { Process.run(__FILE__) }
    expect_raises(File::NotFoundError, "changing directory") { Process.run("true", chdir: "missing") }
  end

  it "streams more than a pipe holds, both ways at once" do
    text, output = "line\n" * 400_000, IO::Memory.new
    Process.run("cat", input: IO::Memory.new(text), output: output)
    output.to_s.should eq(text)
    Process.run("head", ["-1"], input: IO::Memory.new(text), &.output.gets).should eq("line")
  end

  it "takes pipes and files, which the caller may close at once" do
    reader, writer = IO.pipe
    first = Process.new("echo", ["piped"], output: writer)
    writer.close
    path = File.tempname
    second = File.open(path, "w") { |file| Process.new("tr", ["a-z", "A-Z"], input: reader, output: file << "> ") }
    reader.close
    {first, second}.each(&.wait)
    File.open(path, "a") { |file| Process.run("echo", ["more"], output: file) }
    File.read(path).should eq("> PIPED\nmore\n")
    File.delete(path)
  end

  it "does not wait for the end of an input that the child has left" do
    IO.pipe { |reader, _| Process.run("true", input: reader).success?.should be_true }
  end

  it "times out on a pipe, and lets other fibers run" do
    child = Process.new("sleep", ["30"], output: :pipe)
    child.output.read_timeout = 5.milliseconds
    expect_raises(IO::TimeoutError) { child.output.gets }
    spawn child.terminate
    child.wait.exit_signal?.should eq(Signal::TERM)
    child.exists?.should be_false
  end

  it "hears a signal from another process" do
    heard = Channel(Signal).new(1)
    Signal::USR2.trap { |signal| heard.send(signal) }
    system("kill -USR2 #{Process.pid}")
    heard.receive.should eq(Signal::USR2)
    Signal::USR2.reset
    expect_raises(RuntimeError, "Cannot trap KILL") { Signal::KILL.trap { } }
  end
end
