require "spec"

describe Process do
  it "splits what it quotes" do
    words = ["plain", "", "it's", %(a "b" $c\\d)]
    Process.quote(words).should eq(%(plain '' 'it'"'"'s' 'a "b" $c\\d'))
    Process.parse_arguments(Process.quote(words)).should eq(words)
    expect_raises(ArgumentError, "Unmatched quote") { Process.parse_arguments("a 'b") }
  end

  it "finds only a file that can be run" do
    File.tempfile do |file|
      folder, name = File.dirname(file.path), File.basename(file.path)
      Process.find_executable(name, folder).should be_nil
      file.chmod(0o700)
      Process.find_executable(name, folder).should eq(file.path)
    end.delete
  end

  it "reports what it uses" do
    {Process.times.utime, GC.stats.heap_size, System.cpu_count}.each(&.should(be > 0))
  end
end

describe Errno do
  it "has a message for every member" do
    Errno.values.select(&.message.starts_with?("Unknown")).should be_empty
    RuntimeError.from_os_error("mount", Errno::EBUSY).message.should eq("mount: Device or resource busy")
  end
end
