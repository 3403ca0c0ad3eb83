# frozen_string_literal: true

require "rails"
require_relative "../zoisite"
require_relative "railtie"
