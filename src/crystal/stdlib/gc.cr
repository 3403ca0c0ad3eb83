# JavaScript decides when to collect garbage, so these requests change nothing.
module GC
  def self.collect : Nil
  end

  def self.disable : Nil
  end

  def self.enable : Nil
  end
end
