# frozen_string_literal: true

module Zoisite
  # Checks a bridge's options, and turns them into flags of `zoisite serve`.
  module ServeFlags
    class << self
      def for(sandbox, flags)
        confinement = case sandbox
                      when nil, false then []
                      when true then sandbox_flags
                      when Hash then sandbox_flags(**sandbox)
                      else raise ArgumentError, "sandbox: expected true or a Hash, not #{sandbox.inspect}"
                      end
        confinement + Array(flags).map { |flag| "--define=#{flag}" }
      end

      private

      def sandbox_flags(time_limit: nil, memory_limit_mb: nil, read: [], write: [], env: [])
        raise ArgumentError, "env: expected the names of variables, not a Hash" if env.is_a?(Hash)

        ["--sandbox",
         *("--time-limit=#{(limit(:time_limit, time_limit) * 1000).ceil}" if time_limit),
         *("--memory-limit=#{limit(:memory_limit_mb, memory_limit_mb).ceil}" if memory_limit_mb),
         *granted(:read, read), *granted(:write, write),
         *Array(env).map { |name| "--allow-env=#{name}" }]
      end

      def limit(option, amount)
        return amount if amount.is_a?(Numeric) && amount.positive? && amount.finite?

        raise ArgumentError, "#{option}: expected a positive number, not #{amount.inspect}"
      end

      def granted(option, paths)
        [paths].flatten.compact.map do |path|
          raise ArgumentError, "#{option}: '#{path}' does not exist" unless File.exist?(File.expand_path(path))

          "--allow-#{option}=#{File.expand_path(path)}"
        end
      end
    end
  end
end
