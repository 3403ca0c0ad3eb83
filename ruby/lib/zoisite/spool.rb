# frozen_string_literal: true

module Zoisite
  # Two files in memory, shared with one bridge process, through which long binary values go without base64. Each side writes
  # values to one, and the other counts at its start how many it has taken. `bridge/spool.ts` is the other end.
  class Spool
    FOLDER = "/dev/shm"
    TOKEN_START = 4
    VALUES_START = 4096
    MOST_BYTES = 128 * 1024 * 1024
    # Memory that has been used before is quicker, so this much is not given back.
    BYTES_KEPT = 16 * 1024 * 1024
    # Its files' numbers in the bridge.
    INPUT = 4
    OUTPUT = 5

    # Nil where the system has no nameless files in memory, which is everywhere but on Linux.
    def self.open
      new if File.const_defined?(:TMPFILE)
    rescue SystemCallError
      nil
    end

    def initialize
      @token = Random.urandom(8).unpack1("H*")
      @outgoing, @incoming = Array.new(2) do
        File.new(FOLDER, File::RDWR | File::TMPFILE, 0o600, binmode: true).tap { |file| file.pwrite(@token, TOKEN_START) }
      end
      @written = @taken = 0
      @end = VALUES_START
    end

    def redirections = { INPUT => @outgoing, OUTPUT => @incoming }
    def offer = { "input" => INPUT, "output" => OUTPUT, "token" => @token }
    def close = [@outgoing, @incoming].each(&:close)

    # Gives where the bytes are, or nil if there is no room.
    def put(bytes)
      offset = all_taken? ? VALUES_START : @end
      stop = offset + bytes.bytesize
      return if stop > VALUES_START + MOST_BYTES

      @swollen ||= stop > BYTES_KEPT
      return unless @outgoing.pwrite(bytes, offset) == bytes.bytesize

      @written += 1
      @end = stop
      offset
    rescue SystemCallError
      nil
    end

    def take(offset, length)
      @incoming.pread(length, offset).tap { @incoming.pwrite([@taken += 1].pack("L<"), 0) }
    end

    def shrink
      return unless @swollen && all_taken?

      @outgoing.truncate(VALUES_START)
      @swollen = false
    end

    private

    def all_taken? = @outgoing.pread(4, 0) == [@written].pack("L<")
  end
end
