# How many characters must be inserted, removed or replaced to turn one string into another.
module Levenshtein
  def self.distance(string1 : String, string2 : String) : Int32
    columns = string2.chars
    row = (0..columns.size).to_a
    string1.each_char do |char|
      diagonal = row[0]
      row[0] += 1
      columns.each_with_index do |other, index|
        above = row[index + 1]
        row[index + 1] = char == other ? diagonal : Math.min(diagonal, Math.min(above, row[index])) + 1
        diagonal = above
      end
    end
    row.last
  end

  def self.find(name : String, tolerance : Int? = nil, &) : String?
    Finder.find(name, tolerance) { |finder| yield finder }
  end

  def self.find(name : String, all_names : Enumerable(String), tolerance : Int? = nil) : String?
    Finder.find(name, all_names, tolerance)
  end

  # Keeps the first of the closest candidates. By default one edit is tolerated for every five characters.
  class Finder
    getter best_match : String?

    @farthest : Int32

    def self.find(name : String, tolerance : Int? = nil, &) : String?
      new(name, tolerance).tap { |finder| yield finder }.best_match
    end

    def self.find(name : String, all_names : Enumerable(String), tolerance : Int? = nil) : String?
      find(name, tolerance) { |finder| all_names.each { |candidate| finder.test(candidate) } }
    end

    def initialize(@target : String, tolerance : Int? = nil)
      @farthest = tolerance.try(&.to_i) || (target.size + 4) // 5
    end

    def test(name : String, value : String = name) : Nil
      distance = Levenshtein.distance(@target, name)
      @best_match, @farthest = value, distance - 1 if distance <= @farthest
    end
  end
end
