class Dir
  # The paths that fit any of *patterns*, which are written as for `File.match?`.
  def self.glob(patterns : Enumerable, match : File::MatchOptions = File::MatchOptions.glob_default,
                follow_symlinks : Bool = false, match_hidden : Bool = false) : Array(String)
    search = Zoisite::Glob.new(match_hidden || match.dot_files?, follow_symlinks)
    patterns.each { |pattern| search.add(pattern.is_a?(Path) ? pattern.to_posix.to_s : pattern) }
    search.found.uniq!
  end

  def self.glob(*patterns : Path | String, match : File::MatchOptions = File::MatchOptions.glob_default,
                follow_symlinks : Bool = false, match_hidden : Bool = false) : Array(String)
    glob(patterns, match, follow_symlinks, match_hidden)
  end

  def self.glob(patterns : Enumerable, match : File::MatchOptions = File::MatchOptions.glob_default,
                follow_symlinks : Bool = false, match_hidden : Bool = false, & : String -> _) : Nil
    glob(patterns, match, follow_symlinks, match_hidden).each { |path| yield path }
  end

  def self.glob(*patterns : Path | String, match : File::MatchOptions = File::MatchOptions.glob_default,
                follow_symlinks : Bool = false, match_hidden : Bool = false, & : String -> _) : Nil
    glob(patterns, match, follow_symlinks, match_hidden).each { |path| yield path }
  end

  def self.[](patterns : Enumerable, match : File::MatchOptions = File::MatchOptions.glob_default,
              follow_symlinks : Bool = false, match_hidden : Bool = false) : Array(String)
    glob(patterns, match, follow_symlinks, match_hidden)
  end

  def self.[](*patterns : Path | String, match : File::MatchOptions = File::MatchOptions.glob_default,
              follow_symlinks : Bool = false, match_hidden : Bool = false) : Array(String)
    glob(patterns, match, follow_symlinks, match_hidden)
  end
end

# One search of the file system, which lists only the folders that a wildcard calls for.
class Zoisite::Glob
  getter found : Array(String) = [] of String

  def initialize(@dot_files : Bool, @follow_symlinks : Bool)
  end

  def add(pattern : String) : Nil
    Zoisite::Wildcards.alternatives(pattern).each do |each|
      segments = each.split('/', remove_empty: true)
      segments << "" if each.ends_with?('/')
      walk(each.starts_with?('/') ? "/" : "", segments) unless segments.empty?
    end
  end

  # *folder* is empty or ends with a slash. An empty last segment asks for the folder itself.
  private def walk(folder : String, segments : Array(String)) : Nil
    segment, rest = segments.first, segments[1..]
    if segment.empty?
      @found << folder unless folder.empty?
    elsif segment == "**" && !rest.empty?
      return walk(folder, rest) if rest.first == "**" && rest.size > 1
      walk(folder, rest)
      entries(folder).each { |name| walk("#{folder}#{name}/", segments) if folder?(folder + name, @follow_symlinks) }
    elsif segment.count("*?[\\\\") == 0
      visit(folder + segment, rest, true) if Zoisite::Files.status(folder + segment, false)
    else
      wildcards = Zoisite::Wildcards.new(segment)
      entries(folder).each { |name| visit(folder + name, rest, @follow_symlinks) if wildcards.matches?(name) }
    end
  end

  private def visit(path : String, rest : Array(String), follow_symlinks : Bool) : Nil
    if rest.empty?
      @found << path
    elsif folder?(path, follow_symlinks)
      walk(path + "/", rest)
    end
  end

  # A folder that cannot be read has no matches.
  private def entries(folder : String) : Array(String)
    listing = Zoisite::Files.list(folder.empty? ? "." : folder)
    names = listing ? Array(String).adopt(listing) : [] of String
    @dot_files ? names : names.reject(&.starts_with?('.'))
  end

  private def folder?(path : String, follow_symlinks : Bool) : Bool
    status = Zoisite::Files.status(path, follow_symlinks)
    status ? File::Info.new(status).directory? : false
  end
end
