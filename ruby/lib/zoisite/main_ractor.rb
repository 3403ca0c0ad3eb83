# frozen_string_literal: true

require_relative "errors"

module Zoisite
  # Bridges and their objects belong to the Ractor that loaded the gem. This lets any other be told so.
  module MainRactor
    MAIN = Ractor.current

    class << self
      def current? = Ractor.current.equal?(MAIN)

      def check
        return if Ractor.current.equal?(MAIN)

        raise Error, "Crystal can only be called from the main Ractor; for parallel calls, use threads and `config.pool`"
      end
    end
  end
end
