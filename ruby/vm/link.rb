# frozen_string_literal: true

module Zoisite
  # Defines foreign types. A type is a number here; `describe`, `constants_of`, `parameters_of`, `adopt` and
  # `forward` on VM are C functions, written in `src/ruby-vm/extension.ts`.
  module VM
    # What the Definer needs of this VM.
    module Link
      class << self
        def describe(type) = VM.describe(type).update("constants" => -> { VM.constants_of(type) })
        def adopt(mod, type) = VM.adopt(mod, type, mod.is_a?(Class))
        def forward(mod, name, type, side) = VM.forward(mod, name.to_sym, type, side)
        def parameters(type, name, side) = VM.parameters_of(type, name, side == :class)

        # A nested type has become its class on the way in.
        def type?(_value) = false
      end
    end

    CONSTANT_PATH = /\A[A-Z]\w*(::[A-Z]\w*)*\z/
    # The top-level names that Ruby's libraries define when they are required.
    LIBRARY_NAMES = %w[
      Abbrev Addrinfo Base64 BasicSocket Benchmark BigDecimal BigMath Bundler CGI CSV Coverage DRb Date DateTime Delegator DidYouMean
      Digest ERB Etc Fcntl FileUtils Find Forwardable GetoptLong IPAddr IPSocket IRB JSON Kconv Logger Matrix Minitest NKF Net
      Observable Open3 OpenSSL OpenStruct OpenURI OptParse OptionParser PP PStore ParseError Pathname PrettyPrint Prime Prism Psych RBS
      RDoc REXML RSS Racc Rake Readline Reline Resolv Rinda Ripper ScanError SecureRandom Shellwords SimpleDelegator SingleForwardable
      Singleton Socket SocketError StringIO StringScanner TCPServer TCPSocket TSort Tempfile Test Timeout UDPSocket UNIXServer
      UNIXSocket URI Vector WeakRef YAML Zlib
    ].freeze

    # A type that has one of those names answers to it only while no constant does.
    module Borrowing
      @types = {}

      def self.[](name) = @types[name]

      def self.add(name, mod)
        @types[name.to_sym] ||= mod
        Module.prepend(self)
      end

      def const_missing(name) = Borrowing[name] || super
    end

    DEFINER = Definer.new(Link)

    class << self
      # A type that is met by crossing takes its own name, if that is a constant's and is free.
      def module_for(type)
        mod = DEFINER.module_for(type)
        *path, name = mod.name.split("::")
        return mod unless CONSTANT_PATH.match?(mod.name)

        under = path.reduce(Object) { |outer, part| constant_in(outer, part) }
        return mod if !under.is_a?(Module) || under.const_defined?(name, false)

        path.empty? && LIBRARY_NAMES.include?(name) ? Borrowing.add(name, mod) : under.const_set(name, mod)
        mod
      end

      def define(type, name, under) = DEFINER.define(type, name, under || Object)
      def define_functions(type) = DEFINER.define_functions(type)
      def call_within(...) = Scopes.call(...)

      private

      def constant_in(outer, name)
        return unless outer.is_a?(Module)

        outer.const_defined?(name, false) ? outer.const_get(name, false) : (Borrowing[name.to_sym] if outer.equal?(Object))
      end
    end
  end
end
