# frozen_string_literal: true

module Zoisite
  # An application's folder of Crystal files, which are one program on the shared bridge.
  class CrystalFolder
    attr_reader :path

    def initialize(path)
      @path = path
    end

    def files = Dir.glob("**/*.cr", base: @path).sort.map { |file| File.join(@path, file) }

    # What the last load defined and this one does not is removed.
    def load
      found = files
      return if found.empty?

      @program = Zoisite.__send__(:shared).__send__(:load_files, found, define: true, replacing: @program)
    end

    # A server in development must boot, and stay up, with a mistake in a file.
    def load_or_note_error
      @error = nil
      load
    rescue CompileError => e
      @error = e
      warn e.message
    end

    def check = @error && raise(@error)

    # Types the methods that a call would only reach later, prints what is wrong, and tells whether all is well.
    def type_check
      found = files
      found.empty? || system(*Executable.command, "check", "--library", *found)
    end

    # A private bridge compiles the same program, so the application's own start finds it in the cache.
    def precompile
      found = files
      Zoisite.open(*found) { nil } unless found.empty?
    end
  end

  private_constant :CrystalFolder
end
