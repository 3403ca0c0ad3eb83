class Time::Location
  # One offset from UTC, with its abbreviation.
  struct Zone
    UTC = new("UTC", 0, false)

    @name : String?
    getter offset : Int32
    getter? dst : Bool

    def initialize(@name : String?, @offset : Int32, @dst : Bool)
      raise InvalidTimezoneOffsetError.new(offset) unless -90_000 < offset < 93_600
    end

    def name : String
      @name || format
    end

    def format(io : IO, with_colon : Bool = true, with_seconds = :auto) : Nil
      io << format(with_colon, with_seconds)
    end

    def format(with_colon : Bool = true, with_seconds = :auto) : String
      size = @offset.abs
      colon = with_colon ? ":" : ""
      text = "#{@offset < 0 ? '-' : '+'}#{(size // 3600).to_s(precision: 2)}#{colon}#{(size // 60 % 60).to_s(precision: 2)}"
      with_seconds = size % 60 != 0 if with_seconds == :auto
      with_seconds ? "#{text}#{colon}#{(size % 60).to_s(precision: 2)}" : text
    end

    def inspect(io : IO) : Nil
      io << "Time::Location::Zone("
      io << @name << ' ' if @name
      io << format << " (" << @offset << "s) " << (@dst ? "DST" : "STD") << ')'
    end
  end

  # :nodoc:
  # Which zone holds when, as the runtime knows it.
  class Rules
    class Entry
      @[NativeCode("$0.name")]
      def name : String
      end

      @[NativeCode("$0.offset")]
      def offset : Int32
      end

      @[NativeCode("$0.dst")]
      def dst? : Bool
      end

      def to_zone : Zone
        Zone.new(name, offset, dst?)
      end
    end

    @[Native("formats.namedZoneRules", context: true)]
    def self.named(name : String) : Rules?
    end

    @[Native("formats.systemZoneRules", context: true)]
    def self.system : Rules?
    end

    @[Native("formats.posixZoneRules")]
    def self.posix(text : String) : Rules?
    end

    @[NativeCode("$0.zoneAt($1)")]
    def at(unix_seconds : Float64) : Entry
    end

    def zones : Array(Zone)
      all = entries
      Array.new(all.size) { |index| all[index].to_zone }
    end

    @[NativeCode("$0.zones")]
    private def entries : Zoisite::Storage(Entry)
    end
  end
end
