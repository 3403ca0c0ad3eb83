require "anyolite"
require "http/server"

# What plugins see: they add routes, and each route is given an `Exchange` and gives the body.
module Routes
  class Exchange
    @[Anyolite::Exclude]
    def initialize(@context : HTTP::Server::Context)
    end

    def param(name : String) : String?
      @context.request.query_params[name]?
    end

    def body : String
      @context.request.body.try(&.gets_to_end) || ""
    end

    def status=(code : Int32) : Nil
      @context.response.status_code = code
    end

    def content_type=(type : String) : Nil
      @context.response.content_type = type
    end
  end

  @@blocks = {} of {String, String} => Exchange -> String

  def self.get(path : String, &block : Exchange -> String) : Nil
    @@blocks[{"GET", path}] = block
  end

  def self.post(path : String, &block : Exchange -> String) : Nil
    @@blocks[{"POST", path}] = block
  end

  # Each request has a fiber, and so a Ruby thread, of its own: a route that sleeps holds up no other.
  @[Anyolite::Exclude]
  def self.serve(context : HTTP::Server::Context) : Nil
    block = @@blocks[{context.request.method, context.request.path}]? || return context.response.respond_with_status(:not_found)
    context.response.content_type = "text/plain; charset=utf-8"
    context.response << block.call(Exchange.new(context))
  end
end
