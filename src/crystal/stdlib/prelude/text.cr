# Characters, strings, symbols, regexes and formatting.
require "../text/primitives"
require "../text/buffer"
require "../text/interpolation"
require "../char"
require "../char/categories"
require "../symbol"
require "../string"
require "../string/indexing"
require "../string/searching"
require "../string/replacing"
require "../string/ends"
require "../string/pieces"
require "../string/casing"
require "../string/numbers"
require "../string/patterns"
require "../io"
require "../io/reading"
require "../string/builder"
require "../text/transcoder"

@[Autoload(Unicode)]
require "../unicode"
@[Autoload(Char::Reader)]
require "../char/reader"
@[Autoload(String::Grapheme)]
require "../string/grapheme"
@[Autoload(Zoisite::CharIterator, Zoisite::LineIterator)]
require "../string/iterators"
@[Autoload(Zoisite::Formatter)]
require "../text/formatter"
@[Autoload(Zoisite::UTF16)]
require "../text/utf16"
@[Autoload(Regex)]
require "../regex"
@[Autoload(PrettyPrint)]
require "../pretty_print"
@[Autoload(Base64)]
require "../base64"
