# Uses a Crystal class from an ordinary Ruby. From the project's root: ruby -I ruby/lib examples/ruby-gem/app.rb
require "zoisite"

Zoisite.load(File.join(__dir__, "primes.cr"))

sieve = Primes::Sieve.new(1_000_000)
p sieve.first(5), sieve.prime?(999_983)

sieve.each_gap(at_least: 100) do |low, high|
  puts "no primes between #{low} and #{high}"
  break if high - low > 110
end

begin
  Primes::Sieve.new(1)
rescue ArgumentError => e
  puts e.message
end
