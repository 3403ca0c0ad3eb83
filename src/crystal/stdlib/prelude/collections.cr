# The collections. Those that have no literal load when a program first names them.
require "../enumerable"
require "../iterable"
require "../indexable"
require "../array"
require "../hash"
require "../tuple"
require "../named_tuple"
require "../range"
require "../pointer"
require "../static_array"

@[Autoload(Slice, Bytes)]
require "../slice"

@[Autoload(Iterator)]
require "../iterator"

@[Autoload(Set)]
require "../set"

@[Autoload(Deque)]
require "../deque"

@[Autoload(Box)]
require "../box"

@[Autoload(ReferenceStorage)]
require "../reference_storage"

@[Autoload(LibC)]
require "../lib_c"

@[Autoload(Zoisite::CFields)]
require "../zoisite/c_fields"
