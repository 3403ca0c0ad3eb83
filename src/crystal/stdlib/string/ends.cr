# Trimming and padding the ends of a string.
class String
  def strip : String
    Zoisite::Text.strip(self, true, true)
  end

  def strip(char : Char) : String
    lstrip(char).rstrip(char)
  end

  def strip(chars : String) : String
    lstrip(chars).rstrip(chars)
  end

  def strip(& : Char -> _) : String
    rstrip { |char| yield char }.lstrip { |char| yield char }
  end

  def lstrip : String
    Zoisite::Text.strip(self, true, false)
  end

  def lstrip(char : Char) : String
    lstrip { |each| each == char }
  end

  def lstrip(chars : String) : String
    lstrip { |char| chars.includes?(char) }
  end

  def lstrip(& : Char -> _) : String
    from = 0
    while from < bytesize && yield Zoisite::Text.char_at_offset(self, from)
      from &+= Zoisite::Text.width_at(self, from)
    end
    Zoisite::Text.between(self, from, bytesize)
  end

  def rstrip : String
    Zoisite::Text.strip(self, false, true)
  end

  def rstrip(char : Char) : String
    rstrip { |each| each == char }
  end

  def rstrip(chars : String) : String
    rstrip { |char| chars.includes?(char) }
  end

  def rstrip(& : Char -> _) : String
    stop = bytesize
    while stop > 0
      start = Zoisite::Text.start_before(self, stop)
      break unless yield Zoisite::Text.char_at_offset(self, start)
      stop = start
    end
    Zoisite::Text.between(self, 0, stop)
  end

  @[Native("text.chomp")]
  def chomp : String
  end

  # A newline *suffix* also takes a carriage return before it.
  def chomp(suffix : Char | String) : String
    (suffix == '\n' || suffix == "\n") && ends_with?('\n') ? chomp : rchop(suffix.to_s)
  end

  def lchop : String
    lchop? || self
  end

  def lchop? : String?
    byte_slice(Zoisite::Text.width_at(self, 0)) unless empty?
  end

  def lchop(prefix : Char | String) : String
    lchop?(prefix) || self
  end

  def lchop?(prefix : Char | String) : String?
    byte_slice(prefix.bytesize) if starts_with?(prefix.to_s)
  end

  def rchop : String
    rchop? || self
  end

  def rchop? : String?
    byte_slice(0, Zoisite::Text.start_before(self, bytesize)) unless empty?
  end

  def rchop(suffix : Char | String) : String
    rchop?(suffix) || self
  end

  def rchop?(suffix : Char | String) : String?
    byte_slice(0, bytesize - suffix.bytesize) if ends_with?(suffix.to_s)
  end

  def ensure_prefix(prefix : Char | String) : String
    starts_with?(prefix) ? self : prefix + self
  end

  def ensure_suffix(suffix : Char | String) : String
    ends_with?(suffix) ? self : self + suffix
  end

  def ljust(len : Int, char : Char = ' ') : String
    len > size ? self + char.to_s * (len - size) : self
  end

  def ljust(io : IO, len : Int, char : Char = ' ') : Nil
    io << ljust(len, char)
  end

  def rjust(len : Int, char : Char = ' ') : String
    len > size ? char.to_s * (len - size) + self : self
  end

  def rjust(io : IO, len : Int, char : Char = ' ') : Nil
    io << rjust(len, char)
  end

  def center(len : Int, char : Char = ' ') : String
    len > size ? rjust((len + size) // 2, char).ljust(len, char) : self
  end

  def center(io : IO, len : Int, char : Char = ' ') : Nil
    io << center(len, char)
  end
end
