# YAML's timestamps: a date, perhaps with a time, perhaps with an offset.
module Time::Format::YAML_DATE
  def self.parse?(string : String) : Time?
    reader = Reader.new(string)
    return unless reader.digits_ahead == 4 && string.byte_at?(4) === '-'
    reader.read("%F")
    unless reader.done?
      return unless reader.accept("Tt") || skip_blanks(reader)
      reader.read("%T")
      reader.fraction_of(1) if reader.accept(".") && reader.digits_ahead > 0
      skip_blanks(reader)
      reader.offset unless reader.done?
    end
    reader.time(Location::UTC) if reader.done?
  rescue Format::Error | Time::Error | ArgumentError
    nil
  end

  def self.format(time : Time, io : IO) : Nil
    io << format(time)
  end

  def self.format(time : Time) : String
    return time.to_s("%F %T.%N %:z") unless time.utc?
    time.to_s(time.time_of_day.zero? ? "%F" : "%F %T.%N")
  end

  private def self.skip_blanks(reader : Reader) : Bool
    skipped = false
    while reader.accept(" \t")
      skipped = true
    end
    skipped
  end
end
