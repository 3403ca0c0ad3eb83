# frozen_string_literal: true

require_relative "helper"

LOADED = "main and #{HELPER}".freeze
