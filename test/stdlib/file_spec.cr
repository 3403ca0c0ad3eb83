require "spec"
require "file_utils"

private def in_new_folder(&)
  folder = File.tempname
  Dir.mkdir(folder)
  begin
    Dir.cd(folder) { yield }
  ensure
    FileUtils.rm_rf(folder)
  end
end

describe File do
  it "keeps one position across reads, writes and seeks" do
    in_new_folder do
      File.open("log", "w+") do |file|
        file << "one\ntwo\n"
        {file.rewind.gets, file.pos}.should eq({"one", 4})
        file << "T"
        file.seek(-4, IO::Seek::End).gets_to_end.should eq("Two\n")
      end
      File.write("log", "é", mode: "a")
      {File.read_lines("log"), File.size("log")}.should eq({["one", "Two", "é"], 10})
    end
  end

  it "reads lines that cross its buffer" do
    in_new_folder do
      lines = Array.new(300) { |index| "é" * index * 2 }
      File.write("long", lines.join("\r\n"))
      File.open("long", &.each_line.to_a).should eq(lines)
    end
  end

  it "raises the error that names the cause" do
    in_new_folder do
      error = expect_raises(File::NotFoundError, "Error opening file with mode 'r': 'gone': No such file or directory") { File.read("gone") }
      {error.file, error.os_error}.should eq({"gone", Errno::ENOENT})
      expect_raises(File::AlreadyExistsError, "Unable to create directory: '.': File exists") { Dir.mkdir(".") }
      expect_raises(IO::Error, "Is a directory") { File.read(".") }
      File.write("fixed", "")
      expect_raises(IO::Error, "File not open for writing") { File.open("fixed", &.puts) }
    end
  end

  it "tells links from what they point to" do
    in_new_folder do
      File.write("target", "abc", perm: 0o600)
      File.symlink("target", "link")
      {File.symlink?("link"), File.file?("link"), File.readlink("link")}.should eq({true, true, "target"})
      File.info("link").permissions.to_s.should eq("rw------- (0o600)")
    end
  end

  it "spells the current folder as PWD does, if that leads there" do
    in_new_folder do
      real, earlier = Dir.current, ENV["PWD"]?
      File.symlink(real, "link")
      ENV["PWD"] = "#{real}/link"
      Dir.current.should eq("#{real}/link")
      ENV["PWD"] = "#{real}/nowhere"
      Dir.current.should eq(real)
      ENV["PWD"] = earlier
    end
  end

  it "matches shell patterns" do
    File.match?("src/**/*.{cr,r[a-c]}", "src/a/b/é.rb").should be_true
    File.match?("src/*.cr", "src/a/b.cr").should be_false
    File.match?("*a" * 20 + "b", "a" * 60).should be_false
    {"a", "!", "d"}.map { |name| File.match?("[!abc]", name) }.should eq({true, true, false})
    {"a\bc", "abc"}.map { |name| File.match?("a[\\b]c", name) }.should eq({true, false})
    expect_raises(File::BadPatternError) { File.match?("[a", "a") }
  end
end

describe Dir do
  it "globs, leaving out dot files unless asked" do
    in_new_folder do
      Dir.mkdir_p("a/b")
      %w[top.md a/one.md a/.hidden.md a/b/two.txt].each { |path| File.write(path, "") }
      Dir.glob("**/*.{md,txt}").sort.should eq(%w[a/b/two.txt a/one.md top.md])
      Dir.glob("a/*.md", match: File::MatchOptions::DotFiles).sort.should eq(%w[a/.hidden.md a/one.md])
      Dir["**/"].sort.should eq(%w[a/ a/b/])
    end
  end
end

describe FileUtils do
  it "copies a tree, and removes one without following its links" do
    in_new_folder do
      Dir.mkdir_p("site/css")
      File.write("site/css/main.css", "body {}")
      FileUtils.cp_r("site", "backup")
      File.symlink("../backup", "site/link")
      FileUtils.rm_r("site")
      {Dir.children("."), File.read("backup/css/main.css")}.should eq({["backup"], "body {}"})
    end
  end
end

describe Path do
  it "takes a path apart" do
    path = Path["/srv/site.tar.gz"]
    {path.dirname, path.stem, path.extension, path.parts}.should eq({"/srv", "site.tar", ".gz", ["/", "srv", "site.tar.gz"]})
    Path["a/b/c"].parents.should eq([Path["."], Path["a"], Path["a/b"]])
  end

  it "normalises, expands and relates" do
    Path["a//b/../../../c/."].normalize.should eq(Path["../c"])
    Path["~/x"].expand("/srv", home: "/home/fen").should eq(Path["/home/fen/x"])
    Path["/a/b/c"].relative_to("/a/d").should eq(Path["../b/c"])
  end

  it "understands Windows paths" do
    path = Path.windows("C:/Users/../Temp")
    {path.drive, path.absolute?, path.normalize.to_s}.should eq({Path.windows("c:"), true, "C:\\Temp"})
  end
end

describe "File locks" do
  it "raise when they run" do
    File.open(__FILE__) do |file|
      expect_raises(NotImplementedError, "File#flock_shared: Node cannot lock files") { file.flock_shared { } }
    end
  end
end
