module Crystal
  # The version of the language and library that zoisite follows. Shards test it in macros.
  VERSION = "1.19.1"

  # Laid out as Crystal's, which error reporters parse.
  DESCRIPTION   = "Crystal 1.19.1 (zoisite)\n\nLLVM: 0.0.0\nDefault target: javascript-unknown-unknown"
  BUILD_COMMIT  = nil
  TARGET_TRIPLE = "javascript-unknown-unknown"
  HOST_TRIPLE   = "javascript-unknown-unknown"

  # The way out for a program that has redefined `Process.exit`, as testing libraries do.
  module System::Process
    def self.exit(status : Int32) : NoReturn
      Zoisite.halt(status)
    end
  end
end
