# frozen_string_literal: true

require "json"

letters = Queue.new

Routes.post("/letters") do |exchange|
  letters << exchange.body
  exchange.status = 201
  "Posted\n"
end

# Long polling: the request waits here until another one posts.
Routes.get("/letters/next") do |exchange|
  exchange.content_type = "application/json"
  JSON.generate(letter: letters.pop(timeout: 30))
end
