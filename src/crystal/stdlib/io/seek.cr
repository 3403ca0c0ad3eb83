# What the offset given to `IO#seek` counts from.
enum IO::Seek
  Set
  Current
  End
end
