require "../request"
require "./response"

class HTTP::Server
  # What a handler is given.
  class Context
    getter request : Request
    getter response : Response

    # :nodoc:
    def initialize(@request : Request, @response : Response)
    end
  end
end
