# frozen_string_literal: true

require_relative "errors"

# The errors that only a bridge in another process has.
module Zoisite
  # Node or the zoisite package is not installed.
  class BridgeMissing < Error; end

  # The bridge has ended.
  class BridgeClosed
    # The end of what the bridge wrote to stderr.
    attr_reader :stderr

    def initialize(message = nil, stderr: "")
      super(stderr.empty? ? message : "#{message}\n#{stderr.chomp}")
      @stderr = stderr
    end
  end

  class LimitExceeded < BridgeClosed; end
  class TimeLimitExceeded < LimitExceeded; end
  class MemoryLimitExceeded < LimitExceeded; end

  # Crystal code did not compile.
  class CompileError
    # One Hash for each, with :severity, :message, and where known :file, :line, :column and :hint.
    attr_reader :diagnostics

    def initialize(message = nil, diagnostics: [])
      super(message)
      @diagnostics = diagnostics
    end
  end
end
