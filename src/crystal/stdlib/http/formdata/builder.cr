class HTTP::FormData::Builder
  getter boundary : String

  @has_parts : Bool = false
  @finished : Bool = false

  def initialize(@io : IO, @boundary : String = MIME::Multipart.generate_boundary)
  end

  def content_type : String
    %(multipart/form-data; boundary="#{HTTP.quote_string(@boundary)}")
  end

  def field(name : String, value : _, headers : Headers = Headers.new) : Nil
    file(name, IO::Memory.new(value.to_s), headers: headers)
  end

  def file(name : String, io : IO, metadata : FileMetadata = FileMetadata.new, headers : Headers = Headers.new) : Nil
    raise Error.new("Cannot add form part: already finished") if @finished
    fields = headers.dup
    fields["Content-Disposition"] = disposition(name, metadata)
    @io << (@has_parts ? "\r\n" : "") << "--" << @boundary << "\r\n" << fields.serialize << "\r\n"
    @has_parts = true
    IO.copy(io, @io)
  end

  def finish : Nil
    raise Error.new("Cannot finish form-data: already finished") if @finished
    raise Error.new("Cannot finish form-data: no body parts") unless @has_parts
    @io << "\r\n--" << @boundary << "--"
    @finished = true
  end

  private def disposition(name : String, metadata : FileMetadata) : String
    parameters = ["form-data", %(name="#{HTTP.quote_string(name)}")]
    metadata.filename.try { |filename| parameters << %(filename="#{HTTP.quote_string(filename)}") }
    {creation: metadata.creation_time, modification: metadata.modification_time, read: metadata.read_time}.each do |event, time|
      parameters << %(#{event}-date="#{time.to_s("%a, %d %b %Y %H:%M:%S %z")}") if time
    end
    metadata.size.try { |size| parameters << "size=#{size}" }
    parameters.join("; ")
  end
end
