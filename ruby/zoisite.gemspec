# frozen_string_literal: true

require_relative "lib/zoisite/version"

Gem::Specification.new do |spec|
  spec.name = "zoisite"
  spec.version = Zoisite::VERSION
  spec.summary = "Use Crystal classes from Ruby, with no compiler"
  spec.description = "Loads Crystal source and presents its types as Ruby classes. Needs Node.js 20 or later."
  spec.authors = ["The zoisite project"]
  spec.license = "MIT"
  spec.required_ruby_version = ">= 3.1"
  # `npm run gem` builds from a copy of this folder, to which it adds the bridge.
  spec.files = Dir.glob(["lib/**/*.rb", "sig/**/*.rbs", "LICENSE", "bridge/**/*"], base: __dir__)
  spec.metadata["rubygems_mfa_required"] = "true"
end
