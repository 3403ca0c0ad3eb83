module Waiting
  MAIL  = Channel(Int32).new
  LOCK  = Mutex.new
  TRAIL = [] of String
  class_getter ticks = 0

  def self.nap(seconds : Float64, name : String) : String
    sleep seconds.seconds
    name
  end

  def self.take : Int32
    MAIL.receive
  end

  def self.give(value : Int32) : Nil
    MAIL.send(value)
  end

  def self.give_late(value : Int32) : Nil
    sleep 10.milliseconds
    MAIL.send(value)
  end

  def self.each_taken(count : Int32, & : Int32 ->) : Nil
    count.times { yield MAIL.receive }
  end

  def self.locked(name : String) : Array(String)
    LOCK.synchronize do
      TRAIL << "#{name} in"
      sleep 10.milliseconds
      TRAIL << "#{name} out"
    end
    TRAIL
  end

  def self.spin_until_ticked : Nil
    until @@ticks < 0
      Fiber.yield
    end
  end

  def self.ticks=(@@ticks : Int32)
  end

  def self.tick_behind(count : Int32) : Nil
    spawn do
      count.times do
        sleep 1.millisecond
        @@ticks += 1
      end
      puts "ticked"
    end
  end

  def self.stuck : Nil
    Channel(Nil).new.receive
  end
end
