# Replacing and removing literal text. The forms that take a Regex are in patterns.cr.
class String
  def sub(& : Char -> _) : String
    empty? ? self : Zoisite.interpolate(yield self[0]) + lchop
  end

  def sub(char : Char, replacement) : String
    sub(char.to_s, replacement)
  end

  def sub(string : String, replacement) : String
    sub(string) { replacement }
  end

  def sub(string : String, &) : String
    offset = byte_index(string)
    offset ? byte_slice(0, offset) + Zoisite.interpolate(yield string) + byte_slice(offset + string.bytesize) : self
  end

  def sub(hash : Hash(Char, _)) : String
    each_char { |char| return sub(char, hash[char]) if hash.has_key?(char) }
    self
  end

  def gsub(& : Char -> _) : String
    String.build { |io| each_char { |char| io << yield char } }
  end

  def gsub(char : Char, replacement) : String
    return gsub { |each| each == char ? replacement : each } if char == Char::REPLACEMENT
    Zoisite::Text.replace_all(self, char.to_s, Zoisite.interpolate(replacement))
  end

  def gsub(string : String, replacement) : String
    text = Zoisite.interpolate(replacement)
    string.empty? ? gsub(string) { text } : Zoisite::Text.replace_all(self, string, text)
  end

  def gsub(string : String, &) : String
    result = String::Builder.new
    copied = 0
    offset = byte_index(string)
    while offset
      result << Zoisite::Text.between(self, copied, offset) << yield string
      copied = offset + string.bytesize
      offset = byte_index(string, string.empty? ? offset + Zoisite::Text.width_at(self, offset) : copied)
    end
    (result << byte_slice(copied)).to_s
  end

  def gsub(hash : Hash(Char, _)) : String
    gsub { |char| hash[char]? || char }
  end

  def gsub(tuple : NamedTuple) : String
    gsub { |char| tuple[char.to_s]? || char }
  end

  def tr(from : String, to : String) : String
    to.empty? ? delete(from) : Zoisite::Text.translate(self, from, to)
  end

  def delete(&) : String
    kept = Zoisite::TextBuffer.new
    each_char { |char| kept.add(char) unless yield char }
    kept.text
  end

  def delete(char : Char) : String
    gsub(char, "")
  end

  def delete(*sets : String) : String
    delete(&.in_set?(*sets))
  end

  def squeeze(&) : String
    kept = Zoisite::TextBuffer.new
    last = -1
    each_char do |char|
      kept.add(char) unless (yield char) && char.ord == last
      last = char.ord
    end
    kept.text
  end

  def squeeze : String
    squeeze { true }
  end

  def squeeze(char : Char) : String
    squeeze { |each| each == char }
  end

  def squeeze(*sets : String) : String
    squeeze(&.in_set?(*sets))
  end
end
