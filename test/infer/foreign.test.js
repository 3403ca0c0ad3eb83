import t from "tap";
import { run } from "../macros/support.js";

const BINDINGS = `@[Link("m")]
lib LibM
  LIMIT = 3
  alias Size = LibC::SizeT
  alias Missing = LibC::Termios
  type Handle = Void*
  enum Mode : LibC::UInt
    Fast = 2
  end
  struct Point
    x, y : Float64
    {% if true %} label : UInt8* {% end %}
  end
  struct Clock
    now : LibC::Timeval
  end
  union Word
    whole : Int32
    bytes : UInt8[4]
  end
  $precision = m_precision : Int32
  fun cos(x : Float64) : Float64
  fun open = "m_open"(LibC::Char*, done : (Int32, Int32) -> Void, ...) : Handle
  fun Split(x : Float64, whole : Float64*)
  {% for name in %w(sin tan) %} fun {{ name.id }}(x : Float64) : Float64 {% end %}
end
`;
const lastLine = BINDINGS.split("\n").length;

const unreached = `
fun twice(n : Int32) : Int32
  n * 2
end
class Wrapper
  @handle = LibM.open("a", nil)
  @whole : Float64
  def initialize
    LibM.Split(1.5, out @whole)
  end
end
def unused
  asm("nop" :: "r"(1) : "memory" : "volatile")
end
def halve(value)
  value.is_a?(String) ? LibM.sin(1.0) : value // 2
end
point = LibM::Point.new(x: 1)
point.y = 2.5
puts twice(LibM::LIMIT), LibM::Mode::Fast.value, point.x + point.y, point.label.null?, typeof(LibM.cos(0.0)), halve(8)
`;
t.same(run(BINDINGS + unreached), { printed: "6\n2\n3.5\ntrue\nFloat64\n4\n" }, "declarations, and calls that cannot run, compile");

const refusals = [
  ["a function", "def f; LibM.cos(0.0); end; f", "the C function 'LibM.cos' is not supported"],
  ["one with an out argument", "LibM.Split(1.5, out whole); puts whole + 1", "the C function 'LibM.Split' is not supported"],
  ["a variable", "LibM.precision = 1", "the C function 'LibM.precision=' is not supported"],
  ["one behind a constant", "ONE = LibM.tan(0.0); puts ONE", "the C function 'LibM.tan' is not supported"],
  ["one in a proc", "puts ->{ LibM.sin(0.0) }", "the C function 'LibM.sin' is not supported"],
  ["the system's C library", "LibC.getpid", "the C function 'LibC.getpid' is not supported"],
  ["a union's field", "LibM::Word.new.whole", "the C union 'LibM::Word' is not supported"],
  ["assembly", 'asm("nop")', "'asm' is not supported"],
  ["out in another call", "puts(out size)", "out can only be used with lib funs"],
];
for (const [rule, source, error] of refusals) t.match(run(BINDINGS + source), { error, line: lastLine }, `${rule} is refused`);
