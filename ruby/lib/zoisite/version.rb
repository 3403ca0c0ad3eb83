# frozen_string_literal: true

module Zoisite
  VERSION = "0.1.0"
end
