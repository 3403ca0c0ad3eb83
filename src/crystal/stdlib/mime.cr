# Media types by file extension: a few common ones, those in the system's `mime.types`, and any that are registered.
module MIME
  class Error < Exception
  end

  DEFAULT_TYPES = {
    ".css" => "text/css; charset=utf-8", ".htm" => "text/html; charset=utf-8", ".html" => "text/html; charset=utf-8",
    ".js" => "text/javascript; charset=utf-8", ".mjs" => "text/javascript; charset=utf-8", ".xml" => "text/xml; charset=utf-8",
    ".txt" => "text/plain; charset=utf-8", ".json" => "application/json", ".pdf" => "application/pdf", ".wasm" => "application/wasm",
    ".avif" => "image/avif", ".gif" => "image/gif", ".jpeg" => "image/jpeg", ".jpg" => "image/jpeg", ".png" => "image/png",
    ".svg" => "image/svg+xml", ".webp" => "image/webp",
  }

  private SYSTEM_DATABASES = {"/etc/mime.types", "/etc/apache2/mime.types", "/etc/httpd/conf/mime.types"}

  @@types = {} of String => String
  @@ready = false

  def self.init(load_defaults : Bool = true) : Nil
    @@ready = true
    return unless load_defaults
    @@types.merge!(DEFAULT_TYPES)
    SYSTEM_DATABASES.each { |path| init(path) if File::Info.readable?(path) }
  end

  def self.init(filename : String) : Nil
    @@ready = true
    File.open(filename) { |file| load_mime_database(file) }
  end

  # Reads lines of a type followed by its extensions.
  def self.load_mime_database(io : IO) : Nil
    io.each_line do |line|
      words = line.partition('#')[0].split
      words.skip(1).each { |extension| @@types[".#{extension}"] = words.first }
    end
  end

  def self.register(extension : String, type : String) : Nil
    raise ArgumentError.new("Extension does not start with a dot: #{extension.inspect}") unless extension.starts_with?('.')
    extension.check_no_null_byte
    essence(type)
    types[extension] = type
  end

  def self.extensions(type : String) : Set(String)
    wanted = essence(type)
    types.compact_map { |extension, known| extension if known.partition(';')[0].strip.downcase == wanted }.to_set
  end

  def self.from_extension?(extension : String) : String?
    types[extension]? || types.find { |known, _| known.compare(extension, case_insensitive: true) == 0 }.try(&.last)
  end

  def self.from_extension(extension : String, &)
    from_extension?(extension) || yield extension
  end

  def self.from_extension(extension : String, default : String? = nil) : String
    from_extension?(extension) || default || raise KeyError.new("Missing MIME type for extension #{extension.inspect}")
  end

  def self.from_filename?(filename : String | Path) : String?
    from_extension?(File.extname(filename))
  end

  def self.from_filename(filename : String | Path, &)
    from_extension(File.extname(filename)) { |extension| yield extension }
  end

  def self.from_filename(filename : String | Path, default : String? = nil) : String
    from_extension(File.extname(filename), default)
  end

  private def self.types : Hash(String, String)
    init unless @@ready
    @@types
  end

  # The type without its parameters.
  private def self.essence(type : String) : String
    name = type.partition(';')[0].strip.downcase
    name.matches?(/\A[\w.+-]+(\/[\w.+-]+)?\z/) ? name : raise ArgumentError.new("Invalid media type: #{type}")
  end
end

@[Autoload(MIME::MediaType)]
require "./mime/media_type"
