# Stands for a part of a format, such as `compress/gzip/reader`, that is not a file of its own here.
require "./compress/gzip"
require "./compress/zip"
require "./compress/zlib"
