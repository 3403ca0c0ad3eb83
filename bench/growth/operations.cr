# Times one operation, named by ARGV[0], repeated ARGV[1] times on a collection of that size. Prints nanoseconds for each.
def nanoseconds_each(count : Int32, &) : Float64
  Array.new(3) { Time.measure { yield } }.min.total_nanoseconds / count
end

def repeat(operation : String, count : Int32, numbers : Array(Int32), words : Array(String)) : Int32
  case operation
  when "Array#shift"
    queue = numbers.dup
    count.times { queue << queue.shift }
    queue.size
  when "Array#unshift"
    numbers.each_with_object([] of Int32) { |number, list| list.unshift(number) }.size
  when "Deque#rotate!"
    deque = Deque.new(numbers)
    count.times { deque.rotate!(-1) }
    deque.size
  when "Hash#[]=, Int32"
    numbers.to_h { |number| {number, true} }.size
  when "Hash#[]=, String"
    words.to_h { |word| {word, true} }.size
  when "Hash#delete"
    hash = numbers.to_h { |number| {number, true} }
    numbers.count { |number| hash.delete(number) }
  when "Hash#shift"
    hash = numbers.to_h { |number| {number, true} }
    count.times { |index| hash[-index] = hash.shift[1] }
    hash.size
  when "Set#includes?"
    set = numbers.to_set
    numbers.count { |number| set.includes?(number + 1) }
  when "String::Builder#<<"
    String.build { |io| words.each { |word| io << word } }.bytesize
  when "String#[], not ASCII"
    text = "é" * count
    numbers.count { |number| text[number % count] == 'é' }
  when "String#gsub, not ASCII"
    words.join("é").gsub(/é/, ",").size
  when "Array#sort"
    numbers.sort.size
  when "Array#sort, block"
    numbers.sort { |left, right| right <=> left }.size
  else
    abort "unknown operation: #{operation}"
  end
end

count = ARGV[1].to_i
random = Random.new(1)
numbers = Array.new(count) { random.rand(1_000_000_000) }
words = numbers.map(&.to_s)
puts nanoseconds_each(count) { repeat(ARGV[0], count, numbers, words) }
