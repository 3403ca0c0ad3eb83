# frozen_string_literal: true

require "minitest/autorun"
require "open3"
require "timeout"
require_relative "../../ruby/lib/zoisite"

KIT = File.expand_path("../rpc/kit.cr", __dir__)
GEM_LIB = File.expand_path("../../ruby/lib", __dir__)
Zoisite.load(KIT)
