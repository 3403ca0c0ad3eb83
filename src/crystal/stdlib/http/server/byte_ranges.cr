require "./response"
require "../../mime/multipart"

# :nodoc:
#
# Sends a file, or the parts of it that a `Range` field asks for.
struct HTTP::Server::ByteRanges
  def initialize(@response : Response, @file : File, @size : Int64)
  end

  def serve(field : String?) : Nil
    @response.headers["Accept-Ranges"] = "bytes"
    return send_whole unless field
    list = field.lchop?("bytes=") || return refuse
    bounds = list.split(',').map { |text| parse(text.strip) || return @response.respond_with_status(:bad_request) }
    return send_whole if @size == 0 && bounds.all?(&.first.nil?)
    ranges = bounds.map { |first, last| within_file(first, last) }.reject(&.empty?)
    return refuse if ranges.empty?
    # Ranges that add up to more than the file would let a short request ask for any amount.
    return send_whole if ranges.sum { |range| length(range) } > @size
    @response.status = :partial_content
    ranges.size == 1 ? send_one(ranges.first) : send_several(ranges)
  end

  # Without a first position, the second number counts back from the end.
  private def parse(text : String) : {Int64?, Int64?}?
    match = text.scrub.match(/\A([0-9]{1,18})?-([0-9]{1,18})?\z/) || return
    first, last = match[1]?.try(&.to_i64), match[2]?.try(&.to_i64)
    {first, last} if first ? last.nil? || first <= last : last && last > 0
  end

  private def within_file(first : Int64?, last : Int64?) : Range(Int64, Int64)
    first ? first..Math.min(last || @size, @size - 1) : Math.max(@size - (last || 0), 0_i64)..@size - 1
  end

  private def length(range : Range(Int64, Int64)) : Int64
    range.end - range.begin + 1
  end

  private def refuse : Nil
    @response.status = :range_not_satisfiable
    @response.headers["Content-Range"] = "bytes */#{@size}"
  end

  private def send_whole : Nil
    @response.content_length = @size
    IO.copy(@file, @response, @size)
  end

  private def send_one(range : Range(Int64, Int64)) : Nil
    @response.headers["Content-Range"] = content_range(range)
    @response.content_length = length(range)
    copy(range, @response)
  end

  private def send_several(ranges : Array(Range(Int64, Int64))) : Nil
    part_type = @response.headers["Content-Type"]
    MIME::Multipart.build(@response) do |multipart|
      @response.content_type = multipart.content_type("byteranges")
      ranges.each do |range|
        multipart.body_part(Headers{"Content-Type" => part_type, "Content-Range" => content_range(range)}) { |part| copy(range, part) }
      end
    end
  end

  private def content_range(range : Range(Int64, Int64)) : String
    "bytes #{range.begin}-#{range.end}/#{@size}"
  end

  private def copy(range : Range(Int64, Int64), target : IO) : Nil
    IO.copy(@file.seek(range.begin), target, length(range))
  end
end
