# frozen_string_literal: true

require "minitest/autorun"
require "open3"
require "tmpdir"
require_relative "../../ruby/lib/zoisite/crystalruby"

# The bodies are Crystal.
# rubocop:disable all
crystallize :int
def top_sum(a: :int, b: :int)
  a + b
end

Scores = CRType { Array(Int32) }
Either = CRType { Array(Bool) | Array(Int32) }
Stock = CRType { Hash(String, Int32) }

class Pet < CRType { NamedTuple(name: String, age: Int32, scores: Scores) }
  def shout = name.value.upcase

  crystallize :string
  def birthday
    self.age += 1
    "#{name.value} is #{age.value}, says #{ruby_shout}"
  end

  expose_to_crystal :string
  def ruby_shout = shout
end

module Kit
  crystal do
    require "base64"
    CALLS = [0]
    def self.tally
      CALLS[0] += 1
    end
  end

  crystalize ->{ Int32 }
  def counted; tally; end

  crystallize
  def describe(a: Int64 | Float64 | Nil, b: String | Array(Bool), returns: String)
    "#{a.inspect} #{b} #{top_sum(1, 2)} #{Base64.strict_encode("a")}"
  end

  crystallize
  def nested(returns: Int32 | Hash(String, Array(NamedTuple(x: Int32)) | Time))
    return { "a" => [{ x: 1 }], "b" => Time.unix(5) }
  end

  crystallize :double
  def widths a: :uchar, # A comment.
             b: :ulong_long, c: Tuple(Symbol, Array(Int))
    (b.tdiv(a) + c[1].sum).to_f
  end

  crystallize raw: true
  def crystal_only(a: :int)
    <<~CRYSTAL
      big = 4_000_000_000_u64
      "#{big + a} \#{'é'.ord}"
    CRYSTAL
  end

  crystallize :int32 do |a, b|
    super(a.to_i, b.to_i) + 1
  end
  def wrapped(a: :int32, b: :int32) = a + b

  crystallize def double(n) = n * 2
  crystallize def joined(first, second = "-", *rest, glue: "") = [first, second, *rest].join(glue)
  crystallize def self.twice(n) = 2.times { |i| yield n, i }
  private crystallize def hidden = 1

  crystallize def letter(name) = <<~TEXT
    Chère #{name},
      "end"
  TEXT

  crystallize
  def offer(a: Int32, yield: Proc(Int32, String))
    (yield a + 1).upcase
  end

  expose_to_crystal
  def from_ruby(a: Int32, yield: Proc(Int32, Nil), returns: String)
    yield a * 2
    RUBY_ENGINE
  end

  expose_to_crystal :int32
  def wrong_result = "text"

  crystallize :string
  def round_trip(a: Int32)
    seen = 0
    engine = from_ruby(a) { |value| seen = value }
    "#{engine} #{seen}"
  end

  crystallize def ask_wrong = wrong_result

  crystallize def scale(scores: Scores) = scores.map! { |score| score * 2 }
  crystallize def same(value: Either, returns: Either) = value
  crystallize def adopt(name: String) = Pet.new(name: name, age: 0, scores: Scores.new([1]))
  crystallize def restock(stock: Stock) = stock["tea"] += 1

  crystallize async: true
  def meet(send: Bool)
    send ? MEETING.send(7) : MEETING.receive
  end

  crystallize
  def alone
    BUSY[0] += 1
    sleep 20.milliseconds
    BUSY[0] -= 1
  end

  crystal do
    MEETING = Channel(Int32).new
    BUSY = [0]
  end

  FAILING_LINE = __LINE__ + 3
  crystallize
  def failing(key: String)
    { "a" => 1 }[key]
  end

  MISTYPED_LINE = __LINE__ + 3
  crystallize lib: "mistyped"
  def mistyped(n: Int32)
    n.no_such_method
  end

  crystal(lib: "apart") { CALLS = [100] }
  crystallize lib: "apart"
  def counted_apart = CALLS[0]

  class << self
    crystallize :bool
    def even?(n: Int32) = n.even?
  end

  module_function

  crystallize :string
  def function = typeof(1).to_s
end

class Plain
  crystallize def kind(value) = typeof(value).to_s
end
# rubocop:enable all

class CrystalRubyTest < Minitest::Test
  LIB = File.expand_path("../../ruby/lib", __dir__)

  # Runs a file that starts with the require, and gives all that it prints.
  def run_file(code, folder = nil)
    return Dir.mktmpdir { |fresh| run_file(code, fresh) } unless folder

    File.binwrite(File.join(folder, "app.rb"), %(require "zoisite/crystalruby"\n#{code}))
    Open3.capture2e({ "LANG" => "C.UTF-8" }, RbConfig.ruby, "-I", LIB, "app.rb", chdir: folder).first.force_encoding("UTF-8")
  end

  def message_of(kind, &) = assert_raises(kind, &).message

  def test_signatures
    assert_equal [3, 3], [top_sum(1, 2), top_sum(1, b: 2)]
    assert_equal "nil [true] 3 YQ==", Kit.describe(nil, [true])
    assert_equal({ "a" => [{ x: 1 }], "b" => Time.at(5) }, Kit.nested)
    assert_equal (2**39) + 3.0, Kit.widths(2, 2**40, [:a, [1, 2]])
    assert_equal ["4000000001 233", 4], [Kit.crystal_only(1), Kit.wrapped("1", "2")]
  end

  def test_types_are_optional
    assert_equal [4, "aa", "a-", "a+b+c"], [Kit.double(2), Kit.double("a"), Kit.joined("a"), Kit.joined("a", "b", "c", glue: "+")]
    assert_equal "Chère Zoë,\n  \"end\"\n", Kit.letter("Zoë")
    assert_equal [[5, 0], [5, 1]], Kit.to_enum(:twice, 5).to_a
    refute defined?(Int32)
  end

  def test_owners
    assert_equal ["Float64", "String", true, "Int32"], [Plain.new.kind(1.5), Plain.kind(""), Kit.even?(2), Kit.function]
    assert_equal 6, Object.new.extend(Kit).double(3)
    assert Kit.private_method_defined?(:hidden)
  end

  def test_blocks_and_exposed_methods
    assert_equal "N3", Kit.offer(2) { |n| "n#{Thread.new { top_sum(n, 0) }.value}" }
    assert_equal ["ruby 8", "ruby"], [Kit.round_trip(4), Kit.from_ruby(1) { nil }]
    assert_match "the result of Kit.wrong_result must be Int32", message_of(ArgumentError) { Kit.ask_wrong }
  end

  def test_libraries_keep_their_own_state
    assert_equal [Kit.counted + 1, 100], [Kit.counted, Kit.counted_apart]
  end

  def test_only_async_methods_overlap
    assert_includes [false, true].map { |send| Thread.new { Kit.meet(send) } }.map(&:value), 7
    assert_equal [0, 0, 0], Array.new(3) { Thread.new { Kit.alone } }.map(&:value)
  end

  def test_named_types_are_passed_by_reference
    scores = Scores[3, 1]
    assert_same scores, Kit.scale(scores)
    scores << 4
    scores[0] += 1
    assert_equal [[2, 4, 7], 3, 13], [scores.sort!.value, scores.size, scores.sum]
    assert_equal [[2], [true]], [Kit.scale([1]).native, Kit.same(Either[true]).native]
    assert_equal 2, Stock.new("tea" => 1).tap { |stock| Kit.restock(stock) }["tea"]
  end

  def test_named_types_have_methods_in_both_languages
    pet = Pet.new(name: "Rex", age: 2, scores: [5])
    pet.name = "Max"
    assert_equal "Max is 3, says MAX", pet.birthday
    Kit.scale(pet.scores)
    pet.age.value += 1
    assert_equal({ name: "Max", age: 4, scores: [10] }, pet.native)
    assert_equal ["TOM", 5], [Kit.adopt("Tom").shout, top_sum(pet.age, 1)]
    assert_match "Pet#age=: argument value must be Int32", message_of(ArgumentError) { pet.age = "old" }
    %i[address memsize ref_count].each { |name| assert_match "`#{name}` is not supported", message_of(Zoisite::Error) { pet.send(name) } }
  end

  def test_errors_name_the_method_and_its_line
    assert_match(/\Atop_sum: wrong number of arguments \(given 1, expected 2\)/, message_of(ArgumentError) { top_sum(1) })
    assert_match(/\AKit.describe: wrong number of arguments \(given 3, expected 2\)/, message_of(ArgumentError) { Kit.describe(1, 2, 3) })
    assert_match(/\Atop_sum: argument b must be Int32/, message_of(ArgumentError) { top_sum(1, "2") })
    assert_match "#{__FILE__}:#{Kit::FAILING_LINE}:", assert_raises(KeyError) { Kit.failing("b") }.backtrace.first
    assert_match(/#{__FILE__}:#{Kit::MISTYPED_LINE}: Kit.mistyped .*no_such_method/, message_of(Zoisite::CompileError) { Kit.mistyped(1) })
    assert_match "Kit.mistyped", message_of(Zoisite::CompileError) { CrystalRuby.compile! }
  end

  def test_bad_definitions
    assert_match(/made: its source cannot be found/, run_file(%(eval "crystallize\\ndef made = 1")))
    assert_match(/app.rb:4: words does not compile as Crystal/, run_file("crystallize\ndef words\n  'two words'\nend\nwords"))
    assert_match(/app.rb:2: typo .*undefined constant Intt/, run_file("crystallize def typo(a: Intt) = a\ntypo(1)"))
    assert_match "of one name", run_file("module M\ncrystallize def a = 1\ncrystallize def self.a = 2\nend")
    assert_match "at: pointers are not supported", run_file("crystallize def at(a: :pointer) = a")
    assert_match "odd: :int33 is not the name of a type", run_file("crystallize :int33\ndef odd = 1")
  end

  def test_later_definitions_and_forks
    assert_equal "2\n[2]\né3\n[4]\n5\n", run_file(<<~RUBY.gsub("\n", "\r\n"))
      CrystalRuby.configure { |config| config.debug = false }
      List = CRType { Array(Int32) }
      crystallize def grow(list: List) = list[0] *= 2
      p grow(list = List[1]), list
      CrystalRuby.compile!
      late = Class.new
      late.class_eval do
        "é".then { crystallize def größe(n) = "é\#{n}" }
      end
      puts late.new.größe(3)
      grow(list)
      p list
      expose_to_crystal def five(returns: Int32) = 5
      crystallize def ask = five
      ask
      Process.wait(fork { p ask })
    RUBY
  end

  def test_a_server_whose_route_is_ruby
    assert_equal "ruby /a\nruby /b\n", run_file(<<~'RUBY')
      require "net/http"
      expose_to_crystal
      def page(path: String, returns: String) = "#{RUBY_ENGINE} #{path}"

      crystallize async: true
      def serve(yield: Proc(Int32, Nil))
        require "http/server"
        server = HTTP::Server.new { |context| context.response.print page(context.request.path) }
        yield server.bind_tcp("127.0.0.1", 0).port
        server.listen
      end
      ports = Queue.new
      Thread.new { serve { |port| ports << port } }
      port = ports.pop
      puts %w[/a /b].map { |path| Net::HTTP.new("127.0.0.1", port, nil).get(path).body }
    RUBY
  end

  def test_a_file_that_is_loaded_again
    assert_equal "1\n2\n10\n", run_file(<<~'RUBY')
      [1, 1, 10].each do |step|
        File.write("part.rb", "crystal { SUM = [0] }\ncrystallize :double\ndef double = (SUM[0] += #{step}).to_f")
        load "./part.rb"
        p double.to_i
      end
    RUBY
  end

  def test_shards
    Dir.mktmpdir do |folder|
      FileUtils.mkdir_p(File.join(folder, "kiln/src"))
      File.write(File.join(folder, "kiln/src/kiln.cr"), "module Kiln\nHEAT = 900\nend")
      File.write(File.join(folder, "near.cr"), "NEAR = 1")
      git = "git -c user.name=Test -c user.email=test@example.com"
      system("git init -q -b main && git add . && #{git} commit -qm first && git tag v1.0.0", chdir: File.join(folder, "kiln"))
      code = %(shard :kiln, git: File.expand_path("kiln"), version: "%s"\ncrystal { require "./near" }\n) \
             "crystallize def heat = Kiln::HEAT + NEAR\np heat"
      assert_equal "901\n", run_file(format(code, "~> 1.0"), folder)
      assert_match(/cannot install kiln: no release of 'kiln'/, run_file(format(code, "2.0"), folder))
    end
  end
end
