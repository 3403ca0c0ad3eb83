# Hashes with String keys: counting the words of a text.
module Words
  SYLLABLES = %w[ka lo mi ren tu vas ne or pi sha dul e].freeze

  def self.word(number) = number.digits(12).map { |digit| SYLLABLES[digit] }.join

  def self.run
    seed = 1
    lines = Array.new(20_000) do
      Array.new(10) { word((seed = ((seed * 75) + 74) % 65_537) % ((seed % 9000) + 1)) }.join(" ")
    end
    counts = Hash.new(0)
    8.times { lines.each { |line| line.split.each { |word| counts[word] += 1 } } }
    "#{counts.size} #{counts.max_by { |_, count| count }.join(" ")}"
  end
end
