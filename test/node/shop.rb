# frozen_string_literal: true

# The Ruby file that the tests of `import` share.
require "json"

OPENING_HOUR = 9

def welcome(name, mark = "!", in_capitals: false) = in_capitals ? "HI #{name.upcase}#{mark}" : "hi #{name}#{mark}"
def keys_of(hash, options = {}) = [hash.keys, options.keys]
def span(first = 1, last = 2) = [first, last]
def call_with(value, action = nil) = action.call(value)

module Till
  Coin = Data.define(:face_value)
  class Jammed < StandardError; end

  # A drawer of coins.
  class Drawer
    include Enumerable

    attr_accessor :clerk_name

    def initialize(clerk_name)
      @clerk_name = clerk_name
      @coins = []
    end

    def add_coin(value) = tap { @coins << Coin.new(value) }
    def each(&) = @coins.each(&)
    def empty? = @coins.empty?
    def scaler(factor) = ->(value) { value * factor }
    def jam = raise(Jammed, "stuck")
    def then = "own then"
    def method_missing(name, *) = name.start_with?("count_") ? name.name : super
    def respond_to_missing?(name, _) = name.start_with?("count_")
  end

  class Safe < Drawer
    def self.call = new("nobody")
  end
end
