# In a short block, &1 and &2 are the arguments, and `it` is &1.
# This program needs no Ruby, so none is downloaded.
words = %w(ruby crystal zoisite)

p words.map(&.size)
p [1, 2, 3].map &(&1 * &1)
p [1, 2, 3].reduce &(&1 + &2)
words.each &puts("#{it}!")
