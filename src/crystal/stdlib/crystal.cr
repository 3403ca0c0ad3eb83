module Crystal
  # The version of the language and library that zoisite follows. Shards test it in macros.
  VERSION = "1.19.1"
end
