class IO::Error < Exception
  include SystemError

  getter target : String?

  def initialize(message : String? = nil, cause : Exception? = nil, *, target = nil)
    @target = target.try(&.to_s)
    super(message, cause)
  end
end

class IO::TimeoutError < IO::Error
end

class IO::EOFError < IO::Error
  def initialize(message : String = "End of file reached")
    super(message)
  end
end
