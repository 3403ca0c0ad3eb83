require "./zone"

# A place with its history of time zones, or one fixed offset.
class Time::Location
  class InvalidLocationNameError < Time::Error
    getter name : String
    getter source : String?

    def initialize(@name : String, @source : String? = nil)
      super(source ? "Invalid location name: #{name} in #{source}" : "Invalid location name: #{name}")
    end
  end

  class InvalidTimezoneOffsetError < Time::Error
    def initialize(offset : Int)
      super("Invalid time zone offset: #{offset}")
    end
  end

  class InvalidTZDataError < Time::Error
  end

  UTC = new("UTC", [Zone::UTC])

  @@local : Location?
  @@loaded = {} of {String, String?, String?} => Location

  getter name : String
  getter zones : Array(Zone)
  @rules : Rules?

  # :nodoc:
  def initialize(@name : String, @zones : Array(Zone), @rules : Rules? = nil)
  end

  def self.fixed(name : String, offset : Int32) : Location
    new(name, [Zone.new(name, offset, false)])
  end

  def self.fixed(offset : Int32) : Location
    zone = Zone.new(nil, offset, false)
    new(zone.name, [zone])
  end

  def self.posix_tz(name : String, str : String) : Location
    ruled(name, Rules.posix(str)) || raise ArgumentError.new("Invalid TZ string: #{str}")
  end

  def self.load(name : String) : Location
    load?(name) || raise InvalidLocationNameError.new(name)
  end

  def self.load?(name : String) : Location?
    return UTC if name.in?("", "UTC", "Etc/UTC", "GMT", "Etc/GMT")
    return local if name == "Local"
    raise InvalidLocationNameError.new(name) unless well_formed?(name)
    key = {name, ENV["TZDIR"]?, ENV["ZONEINFO"]?}
    @@loaded[key]? || ruled(name, Rules.named(name)).try { |location| @@loaded[key] = location }
  end

  def self.local : Location
    @@local ||= load_local
  end

  def self.local=(location : Location) : Location
    @@local = location
  end

  def self.load_local : Location
    name = ENV["TZ"]?
    return ruled("Local", Rules.system) || UTC unless name
    ruled("Local", Rules.posix(name)) || (load?(name) if name != "Local" && well_formed?(name)) || UTC
  end

  private def self.well_formed?(name : String) : Bool
    !(name.includes?("..") || name.starts_with?('/') || name.starts_with?('\\'))
  end

  private def self.ruled(name : String, rules : Rules?) : Location?
    new(name, rules.zones, rules) if rules
  end

  def lookup(time : Time) : Zone
    lookup(time.to_unix)
  end

  def lookup(unix_seconds : Int) : Zone
    rules = @rules
    rules ? rules.at(unix_seconds.to_f).to_zone : @zones.first? || Zone::UTC
  end

  # :nodoc:
  def offset_at(unix_seconds : Int64) : Int32
    rules = @rules
    rules ? rules.at(unix_seconds.to_f).offset : lookup(unix_seconds).offset
  end

  def utc? : Bool
    @name == "UTC" && fixed? && offset_at(0) == 0
  end

  def local? : Bool
    self == Location.local
  end

  def fixed? : Bool
    @zones.size <= 1
  end

  def ==(other : Location) : Bool
    @name == other.name && @zones == other.zones
  end

  def hash(hasher)
    @name.hash(hasher)
  end

  def to_s(io : IO) : Nil
    io << @name
  end

  def inspect(io : IO) : Nil
    io << "#<Time::Location " << @name << '>'
  end
end
