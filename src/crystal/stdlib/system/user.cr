require "./accounts"

class System::User
  getter username : String
  getter id : String
  getter group_id : String
  getter name : String
  getter home_directory : String
  getter shell : String

  System::Accounts.listed_in "/etc/passwd", "user"

  def_equals_and_hash @id

  protected def initialize(fields : Array(String))
    @username, @id, @group_id, @home_directory, @shell = {0, 2, 3, 5, 6}.map { |column| fields.fetch(column, "") }
    @name = fields.fetch(4, "").partition(',').first
  end

  def to_s(io : IO) : Nil
    io << @username << " (" << @id << ')'
  end
end

# Shards ask C for the current user's id, since Crystal has no other way.
module LibC
  @[Native("system.userId", context: true)]
  def self.getuid : UInt32
  end
end
