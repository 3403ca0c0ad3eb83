# `require "spec"`: Crystal's testing library. The examples run when the program ends, with the options in `ARGV`.
require "./spec/dsl"

at_exit do |status, error|
  exit 1 if status == 0 && error.nil? && !Spec.runner.run(Spec::Options.new(ARGV))
end
