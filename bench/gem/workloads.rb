# frozen_string_literal: true

# The ways that much data crosses. Each has the data, how many directions it travels, the work, and what that must give.
module Workloads
  Workload = Struct.new(:data, :directions, :work, :expected)
  Item = Struct.new(:name, :cents, :weight)

  class << self
    def named(name) = (@made ||= {})[name] ||= Workload.new(*public_send(name))

    def floats_in = floats(1_000_000).then { |data| [data, 1, -> { Bulk.sum_floats(data).round }, data.sum.round] }
    def floats_sorted = floats(100_000).then { |data| [data, 2, -> { Bulk.sorted(data) }, data.sort] }
    def strings = Array.new(100_000) { |n| "word #{n}" }.then { |data| [data, 2, -> { Bulk.words(data) }, data] }
    def binary = Random.new(1).bytes(10_000_000).then { |data| [data, 2, -> { Bench.bytes(data) }, data] }

    def integers_in
      data = Array.new(1_000_000) { |n| n * 37 % 1_000_003 }
      [data, 1, -> { Bulk.sum_integers(data) }, data.sum]
    end

    def hashes_in
      data = Array.new(10_000) { |n| { "id" => n, "stock" => n % 7, "shelf" => n % 100 } }
      [data, 1, -> { Bulk.total_stock(data) }, data.sum { |row| row["stock"] }]
    end

    def records_in
      data = items
      [data, 1, -> { Bulk.total_cents(data.map { |item| Bulk::Item.new(item.name, item.cents, item.weight) }) }, data.sum(&:cents)]
    end

    def records_out = [items, 1, -> { three_fields(Bulk.items(10_000)) }, three_fields(items)]

    def each_walked
      data = Array.new(100_000) { |n| n * 7 }
      numbers = Bulk::Numbers.new(data.size)
      [data, 1, -> { [0].tap { |sum| numbers.each { |number| sum[0] += number } } }, [data.sum]]
    end

    private

    def floats(count) = Random.new(1).then { |random| Array.new(count) { random.rand } }
    def items = Array.new(10_000) { |n| Item.new("item #{n}", n, n + 0.5) }
    def three_fields(records) = records.sum { |record| record.name.size + record.cents + record.weight }
  end
end
