# frozen_string_literal: true

module Zoisite
  # Turns the `sandbox:` option into flags of `zoisite serve`.
  module SandboxFlags
    def self.for(sandbox)
      return [] unless sandbox

      sandbox == true ? build : build(**sandbox)
    end

    def self.build(time_limit: nil, memory_limit_mb: nil, read: [], write: [], env: [])
      ["--sandbox",
       *("--time-limit=#{(time_limit * 1000).round}" if time_limit),
       *("--memory-limit=#{memory_limit_mb}" if memory_limit_mb),
       *Array(read).map { |path| "--allow-read=#{File.expand_path(path)}" },
       *Array(write).map { |path| "--allow-write=#{File.expand_path(path)}" },
       *Array(env).map { |name| "--allow-env=#{name}" }]
    end
    private_class_method :build
  end
end
