# frozen_string_literal: true

Routes.get("/hello") { |exchange| "Hello, #{exchange.param("name") || "world"}!\n" }
