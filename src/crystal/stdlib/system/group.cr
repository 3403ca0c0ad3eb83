require "./accounts"

class System::Group
  getter name : String
  getter id : String

  System::Accounts.listed_in "/etc/group", "group"

  def_equals_and_hash @id

  protected def initialize(fields : Array(String))
    @name, @id = fields[0], fields.fetch(2, "")
  end

  def to_s(io : IO) : Nil
    io << @name << " (" << @id << ')'
  end
end
