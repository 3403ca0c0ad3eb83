// Writes a Crystal program of about the wanted length: many small departments, each with types and methods of its own.
const department = (n) => `
module Depot${n}
  enum State
    Packed
    Sent
    Lost
  end

  record Parcel, id : Int32, label : String, grams : Float64, state : State = State::Packed

  abstract class Rule
    abstract def price(parcel : Parcel) : Float64

    def describe(io : IO) : Nil
      io << self.class.name << " rule"
    end
  end

  class Flat < Rule
    def initialize(@amount : Float64)
    end

    def price(parcel : Parcel) : Float64
      parcel.state.lost? ? 0.0 : @amount
    end
  end

  class ByWeight < Rule
    def initialize(@rate : Float64, @free : Int32 = ${n % 7})
    end

    def price(parcel : Parcel) : Float64
      Math.max(parcel.grams - @free, 0.0) * @rate
    end
  end

  class Shelf(T)
    include Enumerable(T)

    @items = [] of T

    def <<(item : T) : self
      @items << item
      self
    end

    def each(& : T ->)
      @items.each { |item| yield item }
    end
  end

  class Office
    getter shelf = Shelf(Parcel).new
    @rules = [Flat.new(1.5), ByWeight.new(0.25)] of Rule
    @counts = Hash(String, Int32).new(0)

    def accept(line : String) : Parcel?
      label, _, weight = line.partition(':')
      return unless grams = weight.to_f?
      @counts[label] += 1
      Parcel.new(@counts.size, label.strip, grams).tap { |parcel| shelf << parcel }
    end

    def total : Float64
      shelf.sum { |parcel| @rules.sum(&.price(parcel)) }
    end

    def status(parcel : Parcel) : String
      case parcel.state
      in .packed? then "#{parcel.label} is waiting"
      in .sent?   then "#{parcel.label} left as ##{parcel.id}"
      in .lost?   then raise ArgumentError.new("#{parcel.label} is lost")
      end
    end

    def report : String
      String.build do |io|
        @rules.each(&.describe(io))
        shelf.select { |parcel| parcel.grams > 1 }.each_with_index do |parcel, index|
          io << index << ": " << status(parcel) << '\\n'
        end
      end
    rescue error : ArgumentError
      error.message || "unknown"
    end
  end

  def self.run : Int32
    office = Office.new
    %w(books:4.5 tea:0.5 lamp:12 torn).each { |line| office.accept(line) }
    heaviest = office.shelf.max_by(&.grams)
    count = 0
    while count < office.report.size
      count += heaviest.label.size
    end
    count + office.total.to_i
  end
end
total += Depot${n}.run
`;

export function programOf(lines) {
  const count = Math.round(lines / department(0).split("\n").length);
  return `total = 0\n${Array.from({ length: count }, (_, n) => department(n)).join("")}puts total > 0\n`;
}
