# frozen_string_literal: true

require_relative "helper"

# The classes of a large program are made on first use, which nothing but the time of the load may show.
class LateTypesTest < Minitest::Test
  include Scripts

  def program(version)
    parts = Array.new(60) { |index| "class Part#{index} < Base; def id; #{index + version}; end; end" }
    <<~CRYSTAL
      abstract class Base; end
      #{parts.join("\n")}
      module Outer; record Inner, x : Int32; Other = Part9; end
      Second = Part2
      def inner; Outer::Inner.new(4); end
      def part; Part3.new; end
    CRYSTAL
  end

  def test_they_behave_as_if_the_load_had_made_them
    Dir.mktmpdir do |folder|
      File.write(first = File.join(folder, "first.cr"), program(0))
      File.write(second = File.join(folder, "second.cr"), program(100))
      output, warnings = run_script(<<~RUBY)
        $VERBOSE = true
        Zoisite.load(#{first.inspect})
        p [Object.autoload?(:Part1).nil?, Object.constants.include?(:Part1), defined?(Part1), Part1.new.id, Second.name]
        p [inner.class.name, Marshal.load(Marshal.dump(inner)).x, Outer::Other.name, part.class.equal?(Part3)]
        class Part4; def twice = id * 2; end
        p [Part4.new.twice, Array.new(4) { Thread.new { Part5.new.id } }.map(&:value)]
        Process.wait(fork { p Part6.new.id })
        Zoisite.load(#{second.inspect})
        p [Part1.new.id, Part7.new.id, Base.subclasses.size, require("set") | true]
      RUBY
      assert_equal "", warnings
      assert_equal <<~OUTPUT, output
        [false, true, "constant", 1, "Part2"]
        ["Outer::Inner", 4, "Part9", true]
        [8, [5, 5, 5, 5]]
        6
        [101, 107, 60, true]
      OUTPUT
    end
  end
end
