# Numbers of any size.
require "./big/number"
require "./big/digits"
require "./big/big_int"
require "./big/big_rational"
require "./big/big_float"
require "./big/big_decimal"
require "./big/primitives"
require "./big/math"
