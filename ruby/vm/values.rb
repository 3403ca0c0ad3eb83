# frozen_string_literal: true

module Zoisite
  # A foreign object that has no described type. Every method that it lacks is sent across by name.
  class Remote
    def method_missing(name, ...) = IMPLICIT.include?(name) ? super : send_across(name.name, ...)
    def respond_to_missing?(name, _include_private) = !IMPLICIT.include?(name)
    def inspect = "#<Zoisite::Remote>"

    # Ruby tries these on any object, and takes an answer as a promise.
    IMPLICIT = %i[to_a to_ary to_hash to_int to_io to_path to_proc to_regexp to_str].freeze
    private_constant :IMPLICIT
  end

  # A JavaScript iterable. A member of its own, such as an array's `map`, comes before Enumerable's.
  class RemoteEnumerable < Remote
    include Enumerable

    def each
      return enum_for(:each) unless block_given?

      pull = send_across("<iterate>")
      while (step = pull.call)
        yield step.first
      end
      self
    ensure
      pull&.call(true)
    end

    own_first = Module.new
    [:each, *Enumerable.instance_methods].each do |name|
      own_first.define_method(name) do |*args, **keywords, &block|
        send_across("<has>", name.name) ? send_across(name.name, *args, **keywords, &block) : super(*args, **keywords, &block)
      end
    end
    prepend own_first
  end

  # Makes the values that take more than one call of the C API. A wrapped type may take the place of a
  # top-level constant, so the classes are kept here.
  module VM
    Range = ::Range
    Regexp = ::Regexp
    Set = ::Set
    Time = ::Time
    REGEXP_OPTIONS = { "i" => Regexp::IGNORECASE, "m" => Regexp::MULTILINE, "x" => Regexp::EXTENDED }.freeze

    class << self
      def integer(hex) = hex.to_i(16)
      def set(members) = Set.new(members)
      def range(first, last, exclusive) = Range.new(first, last, exclusive)
      def regexp(source, flags) = Regexp.new(source, flags.chars.sum(&REGEXP_OPTIONS))
      def time(seconds, nanoseconds, offset) = Time.at(seconds, nanoseconds, :nanosecond, in: offset || "UTC")

      def send_offered(...) = Offer.call(...)
      def likeness(object, offered) = Likeness.of(object, offered)

      # The copy is frozen, since a change to it would be lost.
      def send_to_copy(copy, ...) = copy.freeze.public_send(...)

      # The same lambda for as long as Ruby holds it. Going back, it is its target again.
      def lambda_for(target)
        target.instance_variable_get(:@lambda) || begin
          callable = ->(*args) { target.send_across("call", *args) }
          callable.instance_variable_set(:@zoisite_target, target)
          target.instance_variable_set(:@lambda, callable)
        end
      end
    end
  end
end
