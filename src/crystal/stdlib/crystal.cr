module Crystal
  # The version of the language and library that zoisite follows. Shards test it in macros.
  VERSION = "1.19.1"

  # The way out for a program that has redefined `Process.exit`, as testing libraries do.
  module System::Process
    def self.exit(status : Int32) : NoReturn
      Zoisite.halt(status)
    end
  end
end
