# The String methods that take a Regex. Those that assign `$~` set it for their caller.
class String
  def match(regex : Regex, pos : Int = 0, *, options : Regex::MatchOptions = :none) : Regex::MatchData?
    $~ = regex.match(self, pos, options)
  end

  def match!(regex : Regex, pos : Int = 0, *, options : Regex::MatchOptions = :none) : Regex::MatchData
    found = regex.match(self, pos, options)
    $~ = found
    found || raise Regex::Error.new("Match not found")
  end

  def matches?(regex : Regex, pos : Int = 0, *, options : Regex::MatchOptions = :none) : Bool
    regex.matches?(self, pos, options)
  end

  def match_full(regex : Regex) : Regex::MatchData?
    $~ = regex.match(self, 0, Regex::MatchOptions::ANCHORED | Regex::MatchOptions::ENDANCHORED)
  end

  def match_full!(regex : Regex) : Regex::MatchData
    $~ = match_full(regex) || raise Regex::Error.new("Match not found")
  end

  def matches_full?(regex : Regex) : Bool
    regex.matches?(self, 0, Regex::MatchOptions::ANCHORED | Regex::MatchOptions::ENDANCHORED)
  end

  def =~(regex : Regex, *, options : Regex::MatchOptions = :none) : Int32?
    found = regex.match(self, 0, options)
    $~ = found
    found.begin if found
  end

  def =~(other) : Nil
  end

  def starts_with?(re : Regex, *, options : Regex::MatchOptions = :none) : Bool
    found = re.match(self, 0, options | Regex::MatchOptions::ANCHORED)
    $~ = found
    !found.nil?
  end

  def ends_with?(re : Regex, *, options : Regex::MatchOptions = :none) : Bool
    found = re.match(self, 0, options | Regex::MatchOptions::ENDANCHORED)
    $~ = found
    !found.nil?
  end

  def [](regex : Regex, group = 0, *, options : Regex::MatchOptions = :none) : String
    self[regex, group, options: options]?.not_nil!
  end

  def []?(regex : Regex, group = 0, *, options : Regex::MatchOptions = :none) : String?
    found = regex.match(self, 0, options)
    found[group]? if found
  end

  def index(search : Regex, offset : Int = 0, *, options : Regex::MatchOptions = :none) : Int32?
    search.match(self, offset < 0 ? offset + size : offset, options).try(&.begin)
  end

  def index!(search : Regex, offset : Int = 0, *, options : Regex::MatchOptions = :none) : Int32
    index(search, offset, options: options) || raise Enumerable::NotFoundError.new
  end

  def byte_index(pattern : Regex, offset : Int = 0, options : Regex::MatchOptions = :none) : Int32?
    pattern.match_at_byte_index(self, offset < 0 ? offset + bytesize : offset, options).try(&.byte_begin)
  end

  def rindex(search : Regex, offset : Int = size, *, options : Regex::MatchOptions = :none) : Int32?
    limit = offset < 0 ? offset + size : offset
    last = nil
    scan(search, options: options) do |found|
      break if found.begin > limit
      last = found.begin
    end
    last
  end

  def rindex!(search : Regex, offset : Int = size, *, options : Regex::MatchOptions = :none) : Int32
    rindex(search, offset, options: options) || raise Enumerable::NotFoundError.new
  end

  def partition(search : Regex, *, options : Regex::MatchOptions = :none) : {String, String, String}
    found = search.match(self, 0, options)
    found ? {found.pre_match, found[0], found.post_match} : {self, "", ""}
  end

  def rpartition(search : Regex, *, options : Regex::MatchOptions = :none) : {String, String, String}
    size.downto(0) do |position|
      found = search.match(self, position, options | Regex::MatchOptions::ANCHORED)
      return {found.pre_match, found[0], found.post_match} if found
    end
    {"", "", self}
  end

  def scan(pattern : Regex, *, options : Regex::MatchOptions = :none, &) : String
    offset = 0
    while found = pattern.match_at_byte_index(self, offset, options)
      offset = found.byte_end
      offset &+= Zoisite::Text.width_at(self, offset) if offset == found.byte_begin
      $~ = found
      yield found
    end
    self
  end

  def scan(pattern : Regex, *, options : Regex::MatchOptions = :none) : Array(Regex::MatchData)
    matches = [] of Regex::MatchData
    scan(pattern, options: options) { |found| matches << found }
    matches
  end

  def sub(pattern : Regex, *, options : Regex::MatchOptions = :none, &) : String
    found = pattern.match(self, 0, options)
    return self unless found
    $~ = found
    found.pre_match + Zoisite.interpolate(yield found[0], found) + found.post_match
  end

  def sub(pattern : Regex, replacement, backreferences : Bool = true, *, options : Regex::MatchOptions = :none) : String
    return sub(pattern, options: options) { |_, found| found.expand(replacement) } if replacement.is_a?(String) && backreferences
    sub(pattern, options: options) { replacement }
  end

  def sub(pattern : Regex, hash : Hash(String, _) | NamedTuple, *, options : Regex::MatchOptions = :none) : String
    sub(pattern, options: options) { |text| hash.fetch(text) { text } }
  end

  def gsub(pattern : Regex, *, options : Regex::MatchOptions = :none, &) : String
    result = Zoisite::TextBuffer.new
    copied = 0
    scan(pattern, options: options) do |found|
      result.add(Zoisite::Text.between(self, copied, found.byte_begin))
      copied = found.byte_end
      $~ = found
      result.add(Zoisite.interpolate(yield found[0], found))
    end
    result.add(Zoisite::Text.between(self, copied, bytesize))
    result.text
  end

  def gsub(pattern : Regex, replacement, backreferences : Bool = true, *, options : Regex::MatchOptions = :none) : String
    text = Zoisite.interpolate(replacement)
    expand = backreferences && replacement.is_a?(String) && text.has_back_references?
    gsub(pattern, options: options) { |_, found| expand ? found.expand(text) : text }
  end

  def gsub(pattern : Regex, hash : Hash(String, _) | NamedTuple, *, options : Regex::MatchOptions = :none) : String
    gsub(pattern, options: options) { |text| hash[text]? }
  end

  def has_back_references? : Bool
    includes?("\\")
  end

  # What the separator's groups capture is included.
  def split(separator : Regex, limit : Int? = nil, *, remove_empty : Bool = false, options : Regex::MatchOptions = :none) : Array(String)
    pieces = [] of String
    from = search = 0
    cuts_left = limit ? limit.to_i32 - 1 : Int32::MAX
    while cuts_left > 0 && search < bytesize && (found = separator.match_at_byte_index(self, search, options))
      if found.byte_end == from
        search += Zoisite::Text.width_at(self, search)
        next
      end
      pieces << Zoisite::Text.between(self, from, found.byte_begin) unless remove_empty && found.byte_begin == from
      1.upto(found.group_size) { |group| found[group]?.try { |text| pieces << text } }
      from = search = found.byte_end
      cuts_left -= 1
    end
    pieces << byte_slice(from) unless remove_empty && from == bytesize
    pieces
  end

  def split(separator : Regex, limit : Int? = nil, *, remove_empty : Bool = false, options : Regex::MatchOptions = :none, &) : Nil
    split(separator, limit, remove_empty: remove_empty, options: options).each { |piece| yield piece }
  end
end
