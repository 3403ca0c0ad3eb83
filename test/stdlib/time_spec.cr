require "spec"

describe Time do
  it "steps through four centuries one day at a time" do
    time = Time.utc(1899, 12, 31)
    (1900..2300).each do |year|
      (1..12).each do |month|
        (1..Time.days_in_month(year, month)).each do |day|
          time += 1.day
          fail("#{time} is not #{year}-#{month}-#{day}") unless time.date == {year, month, day}
        end
      end
    end
    time.to_unix.should eq(10_445_241_600)
  end

  it "refuses dates that do not exist or lie outside the range" do
    expect_raises(ArgumentError, "Invalid time") { Time.utc(2100, 2, 29) }
    expect_raises(ArgumentError, "out of range") { Time.utc(9999, 12, 31) + 1.day }
  end

  it "shifts by months to the last day that exists" do
    (Time.utc(2024, 1, 31) + 1.month).date.should eq({2024, 2, 29})
    (Time.utc(2024, 2, 29) - 1.year).date.should eq({2023, 2, 28})
  end

  it "finds ISO weeks and the ends of periods" do
    Time.utc(2027, 1, 3).calendar_week.should eq({2026, 53})
    Time.week_date(2026, 53, 7, location: Time::Location::UTC).should eq(Time.utc(2027, 1, 3))
    Time.utc(2023, 8, 17, 9).at_end_of_quarter.inspect.should eq("2023-09-30 23:59:59.999999999Z")
    Time.utc(2023, 8, 17, 9).at_beginning_of_week.to_s.should eq("2023-08-14 00:00:00 UTC")
  end

  it "follows a location through daylight saving" do
    paris = Time::Location.load("Europe/Paris")
    before = Time.local(2021, 3, 27, 12, location: paris)
    (before.shift(days: 1) - before).should eq(23.hours)
    (before + 1.day).inspect.should eq("2021-03-28 13:00:00+02:00[Europe/Paris]")
    Time.utc(2090, 7, 1).in(paris).zone.name.should eq("CEST")
    expect_raises(Time::Location::InvalidLocationNameError, "Europe/Atlantis") { Time::Location.load("Europe/Atlantis") }
  end

  it "reads POSIX rules of the southern hemisphere" do
    sydney = Time::Location.posix_tz("Sydney", "AEST-10AEDT,M10.1.0,M4.1.0/3")
    {1, 7}.map { |month| Time.utc(2030, month, 1).in(sydney).offset }.should eq({39_600, 36_000})
  end

  it "writes and reads patterns" do
    time = Time.local(2019, 7, 4, 15, 6, 7, nanosecond: 80_000_000, location: Time::Location.fixed(-9000))
    time.to_s("%^a %-d %B %y, %l:%M%p %L %:z %j %% %Q").should eq("THU 4 July 19,  3:06pm 080 -02:30 185 % %Q")
    Time.parse!(time.to_s("%c.%N %z"), "%c.%N %z").inspect.should eq("2019-07-04 15:06:07.080000000-02:30")
    expect_raises(Time::Format::Error, %(Invalid number at 5: "2019->>x")) { Time.parse_utc("2019-x", "%F") }
  end

  it "reads the standard formats" do
    time = Time.utc(2019, 7, 4, 15, 6)
    Time.parse_rfc3339("2019-07-04T17:06:00+02:00").should eq(time)
    Time.parse_iso8601("2019W274T1506Z").should eq(time)
    Time.parse_rfc2822("Thu, 4 Jul 2019 (noon) 08:06 PDT").should eq(time)
    Time::Format::HTTP_DATE.parse("Thursday, 04-Jul-19 15:06:00 GMT").should eq(time)
    Time::Format::YAML_DATE.parse?("2019-7-4 10:06:00 -5").should eq(time)
    Time::Format::YAML_DATE.parse?("2019-13-04").should be_nil
  end

  it "measures elapsed time" do
    Time.measure { sleep 5.milliseconds }.should be >= 4.milliseconds
  end
end

describe Time::Location do
  it "looks in the folder that TZDIR names at the time" do
    folder = File.tempname
    Dir.mkdir_p(File.join(folder, "Far"))
    # A TZif file with no transitions and one zone, an hour ahead.
    File.write(File.join(folder, "Far/Away"), "TZif" + "\0" * 35 + "\x01\0\0\0\x04\0\0\x0e\x10\0\0FAR\0")
    Dir.cd(File.dirname(folder)) do
      ENV["TZDIR"] = File.basename(folder)
      Time::Location.load("Far/Away").lookup(0).offset.should eq(3600)
    ensure
      ENV.delete("TZDIR")
      File.delete(File.join(folder, "Far/Away"))
      {File.join(folder, "Far"), folder}.each { |each| Dir.delete(each) }
    end
    Time::Location.load?("Far/Away").should be_nil
    Time::Location.load("GMT").should eq(Time::Location::UTC)
  end
end
