require "../handler"
require "../byte_ranges"
require "../../../html"
require "../../../mime"
require "../../../mime/multipart"

# Serves the files under a folder. Frameworks override `serve_file` and `directory_index`, and call the other private methods.
class HTTP::StaticFileHandler
  include HTTP::Handler

  # File systems and tools round times differently, so a `.gz` that is this much older than its file still counts as fresh.
  private COMPRESSED_COPY_SLACK = 10.milliseconds

  @public_dir : Path

  # With *fallthrough*, a method other than GET or HEAD goes to the next handler, and is not answered with 405.
  def initialize(public_dir : String | Path, @fallthrough : Bool = true, @directory_listing : Bool = true)
    @public_dir = Path.new(public_dir).expand
  end

  def call(context : HTTP::Server::Context) : Nil
    return refuse_method(context) unless context.request.method.in?("GET", "HEAD")
    asked = URI.decode(context.request.path)
    return context.response.respond_with_status(:bad_request) if asked.includes?('\0')
    # Expanding from the root takes out every `..`, so the path cannot leave the folder.
    request_path = Path.posix(asked).expand("/")
    file_path = @public_dir.join(request_path)
    info = file_info(file_path)
    is_listed = @directory_listing && info.try(&.directory?)
    request_path = request_path.join("") if is_listed
    return redirect_to(context, request_path) unless request_path.to_s == asked
    return directory_index(context, request_path, file_path) if is_listed
    info && info.file? ? serve_unless_cached(context, info, file_path) : call_next(context)
  end

  private def refuse_method(context : HTTP::Server::Context) : Nil
    return call_next(context) if @fallthrough
    context.response.status = :method_not_allowed
    context.response.headers["Allow"] = "GET, HEAD"
  end

  private def file_info(path : Path) : File::Info?
    File.info?(path)
  rescue File::Error
    nil
  end

  private def redirect_to(context : HTTP::Server::Context, path : Path) : Nil
    location = context.request.uri.dup
    location.path = URI.encode_path(path.to_s)
    context.response.redirect(location)
  end

  private def serve_unless_cached(context : HTTP::Server::Context, info : File::Info, path : Path) : Nil
    last_modified = info.modification_time
    add_cache_headers(context.response.headers, last_modified)
    return context.response.status = :not_modified if cache_request?(context, last_modified)
    compressed = Path["#{path}.gz"]
    compressed_info = file_info(compressed) if context.request.headers.includes_word?("Accept-Encoding", "gzip")
    return serve_file(context, info, path, path, last_modified) unless compressed_info && compressed_info.modification_time > last_modified - COMPRESSED_COPY_SLACK
    context.response.headers["Content-Encoding"] = "gzip"
    serve_file(context, compressed_info, compressed, path, last_modified)
  end

  private def add_cache_headers(response_headers : HTTP::Headers, last_modified : Time) : Nil
    response_headers["Etag"] = etag(last_modified)
    response_headers["Last-Modified"] = HTTP.format_time(last_modified)
  end

  private def etag(last_modified : Time) : String
    %(W/"#{last_modified.to_unix}")
  end

  private def cache_request?(context : HTTP::Server::Context, last_modified : Time) : Bool
    tags = context.request.if_none_match
    return tags.any?(&.in?("*", context.response.headers["Etag"]?)) if tags
    since = context.request.headers["If-Modified-Since"]?.try { |text| HTTP.parse_time(text) }
    !since.nil? && last_modified.to_unix <= since.to_unix
  end

  private def serve_file(context : HTTP::Server::Context, file_info, file_path : Path, original_file_path : Path, last_modified : Time)
    file = begin
      File.new(file_path)
    rescue File::Error
      return context.response.respond_with_status(:not_found)
    end
    context.response.content_type = MIME.from_filename(original_file_path.to_s, "application/octet-stream")
    HTTP::Server::ByteRanges.new(context.response, file, file_info.size).serve(context.request.headers["Range"]?)
  ensure
    file.try(&.close)
  end

  private def directory_index(context : HTTP::Server::Context, request_path : Path, file_path : Path)
    context.response.content_type = "text/html; charset=utf-8"
    directory_listing(context.response, request_path, file_path)
  end

  private def directory_listing(io : IO, request_path : Path, path : Path) : Nil
    title = "Directory listing for #{HTML.escape(request_path.to_s)}"
    io << "<!DOCTYPE html>\n<title>" << title << "</title>\n<h2>" << title << "</h2>\n<ul>\n"
    Dir.children(path).sort.each do |name|
      io << %(<li><a href=") << URI.encode_path(request_path.join(name).to_s) << %(">) << HTML.escape(name) << "</a></li>\n"
    end
    io << "</ul>\n"
  end
end
