# A compiled pattern, held by the runtime. Offsets count bytes.
class Zoisite::Pattern
  @[Native("text.compilePattern")]
  def self.new(source : String, options : Regex::Options) : Zoisite::Pattern
  end

  @[NativeCode("$0.groupCount")]
  def group_count : Int32
  end

  @[NativeCode("$0.nameOf($1)")]
  def name_of(group : Int32) : String?
  end

  @[NativeCode("$0.groupsNamed($1)")]
  def groups_named(name : String) : Zoisite::Storage(Int32)
  end

  @[NativeCode("$0.match($1, $2, $3)")]
  def match(string : String, offset : Int32, options : Regex::MatchOptions) : Zoisite::Match?
  end

  @[NativeCode("$0.test($1, $2, $3)")]
  def matches?(string : String, offset : Int32, options : Regex::MatchOptions) : Bool
  end
end

class Zoisite::Match
  @[NativeCode("$0.group($1)")]
  def group(index : Int32) : String?
  end

  # This and `stop` are -1 for a group that took no part.
  @[NativeCode("$0.edge($1, 0)")]
  def start(group : Int32) : Int32
  end

  @[NativeCode("$0.edge($1, 1)")]
  def stop(group : Int32) : Int32
  end
end
