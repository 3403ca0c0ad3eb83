# frozen_string_literal: true

require_relative "helper"

class ValuesTest < Minitest::Test
  # Seeded values of every kind that crosses by copy.
  class Generator
    AWKWARD = ["", "$ref", "$peer", "__proto__", "constructor", "0", "10", "2", "\0", "\u2028", "é😀", "\xFF"].freeze
    FLOATS = [0.0, -0.0, 2.0, 0.1, 1e21, 2.0**53, 5e-324, Float::MAX, Float::INFINITY, Float::NAN].freeze

    def initialize(seed)
      @random = Random.new(seed)
    end

    def value(depth = 3)
      return scalar if depth.zero?

      case @random.rand(6)
      when 0 then several { value(depth - 1) }
      when 1 then several { [pick(AWKWARD), value(depth - 1)] }.to_h
      when 2 then several { [pick([integer, text, :key, nil]), value(depth - 1)] }.to_h
      else scalar
      end
    end

    private

    def scalar
      pick([nil, true, false, integer, pick(FLOATS), @random.bytes(8).unpack1("G"), text, pick(AWKWARD), text.to_sym, @random.bytes(5),
            Range.new(integer, integer, pick([true, false])), Set[integer], /a+é/mi,
            Time.at(@random.rand(2**33), @random.rand(10**9), :nsec, in: pick(["UTC", "+05:30"]))])
    end

    def integer = (pick([1, -1]) * (2**pick([0, 31, 53, 63, 100]))) + @random.rand(-2..2)
    def text = several { pick([@random.rand(0x80), @random.rand(0xD800), @random.rand(0xE000..0x10FFFF)]) }.pack("U*")
    def several(&) = Array.new(@random.rand(5), &)
    def pick(choices) = choices.sample(random: @random)
  end

  # Stricter than `==`, which overlooks order, encodings, NaN and 1 against 1.0.
  def fingerprint(value)
    case value
    when Array, Hash then [value.class, value.map { |element| fingerprint(element) }]
    when String then [value.encoding, value.bytes]
    else value.inspect
    end
  end

  def test_generated_values_round_trip
    generator = Generator.new(6)
    2000.times do
      value = generator.value
      assert_equal fingerprint(value), fingerprint(Kit.echo(value))
    end
  end

  def test_large_binary_crosses_exactly
    bytes = (0..255).to_a.pack("C*") * (32 * 4096)
    assert_predicate Kit.reverse(bytes) <=> bytes.reverse, :zero?
  end

  def test_other_encodings_arrive_as_text
    assert_equal(%w[é é], %w[ISO-8859-1 UTF-16LE].map { |encoding| Kit.echo("é".encode(encoding)) })
  end

  def test_deep_and_cyclic_values_convert_or_raise
    nested = ->(depth) { Array.new(depth - 1).reduce([]) { |inner, _| [inner] } }
    assert_equal nested.call(1000), Kit.echo(nested.call(1000))
    assert_raises(ArgumentError) { Kit.echo(nested.call(100_000)) }
    peers = Zoisite.stats[:peers]
    assert_raises(ArgumentError) { Kit.echo([Object.new].tap { |list| list << list }) }
    assert_equal peers, Zoisite.stats[:peers]
  end

  def test_dropped_proxies_free_their_handles
    GC.start
    before = Zoisite.stats[:handles]
    held = Array.new(2000) { Kit::Counter.new }
    assert_operator Zoisite.stats[:handles], :>=, 2000
    held.clear
    GC.start
    assert_operator Zoisite.stats[:handles], :<, before + 50
  end

  def test_a_release_racing_a_resend_keeps_the_object
    collector = Thread.new { loop { GC.start(full_mark: false) || Thread.pass } }
    assert_equal [7], Array.new(300) { Kit.shared.count }.uniq
  ensure
    collector.kill
  end

  def test_blocks_are_not_kept
    bell = Kit::Bell.new
    before = Zoisite.stats[:peers]
    1000.times { |n| Kit.apply(n) { n } && bell.on { n.to_s } }
    assert_equal before + 1000, Zoisite.stats[:peers]
    bell.clear
    assert_equal before, Zoisite.stats[:peers]
  end
end
