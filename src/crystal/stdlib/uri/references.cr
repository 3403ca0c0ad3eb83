# Normal forms, and references from one URI to another (RFC 3986, sections 5 and 6).
class URI
  def normalize : URI
    dup.normalize!
  end

  def normalize! : URI
    @scheme = @scheme.try(&.downcase)
    @host = @host.try(&.downcase)
    @port = nil if @port == @scheme.try { |scheme| URI.default_port(scheme) }
    @path = without_dot_segments(@path)
    @path = "./#{@path}" if !authority? && looks_like_scheme?(@path)
    self
  end

  def resolve(uri : URI | String) : URI
    target = uri.is_a?(String) ? URI.parse(uri) : uri.dup
    return target if target.absolute? || opaque?
    target.scheme = @scheme
    unless target.authority?
      target.host, target.port, target.user, target.password = @host, @port, @user, @password
      target.query ||= @query if target.path.empty?
      target.path = merged_path(target.path)
    end
    target.path = without_dot_segments(target.path)
    target
  end

  def relativize(uri : URI | String) : URI
    target = uri.is_a?(String) ? URI.parse(uri) : uri.dup
    return target if opaque? || target.opaque? || origin != target.origin
    query = target.query
    if target.path == @path && (query || !@query)
      URI.new(query: (query unless query == @query), fragment: target.fragment)
    else
      URI.new(path: path_to(target.path), query: query, fragment: target.fragment)
    end
  end

  protected def origin : {String?, String?, Int32?, String?, String?}
    {@scheme.try(&.downcase), @host.try(&.downcase), @port, @user, @password}
  end

  private def merged_path(path : String) : String
    return @path if path.empty?
    return path if path.starts_with?('/')
    folder, slash, _ = @path.rpartition('/')
    @path.empty? && authority? ? "/#{path}" : folder + slash + path
  end

  private def path_to(path : String) : String
    steps = path.split('/')
    folders = merged_path(".").split('/')[...-1]
    return path if path.starts_with?('/') && (steps + folders).any?(&.in?(".", ".."))
    steps.unshift("") if path.empty? && authority?
    shared = 0
    while shared < folders.size && shared < steps.size - 1 && folders[shared] == steps[shared]
      shared += 1
    end
    relative = "../" * (folders.size - shared) + steps[shared..].join('/')
    relative.empty? || relative.starts_with?('/') || looks_like_scheme?(relative) ? "./#{relative}" : relative
  end

  private def looks_like_scheme?(path : String) : Bool
    path.partition('/')[0].includes?(':')
  end

  private def without_dot_segments(path : String) : String
    kept = [] of String
    segments = path.lchop('/').split('/')
    segments.each do |segment|
      kept.pop? if segment == ".."
      kept << segment unless segment == "." || segment == ".."
    end
    kept << "" if segments.last == "." || segments.last == ".."
    path.starts_with?('/') ? "/#{kept.join('/')}" : kept.join('/')
  end
end
