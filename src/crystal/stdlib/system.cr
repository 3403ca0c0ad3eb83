# Facts about the machine.
module System
  @[Native("system.hostname", context: true)]
  def self.hostname : String
  end

  @[Native("system.processorCount", context: true)]
  def self.cpu_count : Int32
  end
end
