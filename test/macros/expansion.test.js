import { fileURLToPath } from "node:url";
import t from "tap";
import { run } from "./support.js";

const programs = [
  [
    "arguments bind by position, name and splat",
    `
    macro show(first, *rest, sep = "-", **more)
      puts {{ [first, rest.size, sep, more.keys[0]].join(" ") }}
    end
    show a, 1, 2, extra: 3`,
    "a 2 - extra\n",
  ],
  [
    "fresh variables leave the caller's alone",
    `
    macro swap(a, b)
      %kept = {{ a }}; {{ a }} = {{ b }}; {{ b }} = %kept
    end
    kept, other = 1, 2
    swap kept, other
    puts kept, other`,
    "2\n1\n",
  ],
  [
    "yield pastes the block with its parameters replaced",
    `
    macro twice
      {% for n in 1..2 %} {{ yield n }}
      {% end %}
    end
    twice { |n| puts n * 10 }`,
    "10\n20\n",
  ],
  [
    "a macro may define a macro",
    `
    macro maker(name)
      macro {{ name }}(n)
        \\{{ n + 1 }} + {% verbatim do %}{{ n }}{% end %}
      end
    end
    maker made
    puts made(2)`,
    "5\n",
  ],
  [
    "a constant collects what macros add, for macros and for the program",
    `
    KINDS = [] of String
    class Base
      macro inherited
        {% KINDS << @type.stringify %}
      end
    end
    class A < Base; end
    class B < Base; end
    puts {{ KINDS.size }}, KINDS.last`,
    "2\nB\n",
  ],
  [
    "@type is the receiver's type",
    `
    class Base
      def label; {{ @type.stringify }}; end
    end
    class Leaf < Base; end
    puts Leaf.new.as(Base).label`,
    "Leaf\n",
  ],
  [
    "a pasted node keeps its line",
    `
    def where(line = __LINE__); line; end
    macro wrap(line = __LINE__)
      puts {{ line }}
      {{ yield }}
    end
    wrap do
      puts 0
      puts where
    end`,
    "7\n0\n9\n",
  ],
  [
    "a pasted string stays a string",
    `
    macro echo(text)
      puts {{ text }}
    end
    echo "\\"; exit \\#{1}\\\\"`,
    '"; exit #{1}\\\n',
  ],
  [
    "method_missing may give a whole def",
    `
    class Echo
      macro method_missing(call)
        def {{ call.name }}; {{ call.name.stringify }}; end
      end
    end
    puts Echo.new.hello`,
    "hello\n",
  ],
  [
    "method_missing sees each subclass as @type",
    `
    class Base
      macro method_missing(call)
        {{ @type.stringify }}
      end
    end
    class Leaf < Base; end
    puts Base.new.label, Leaf.new.label`,
    "Base\nLeaf\n",
  ],
  ["skip_file ends the file, even above C bindings", "puts 1\n{% skip_file %}\nlib LibM\nend", "1\n"],
  [
    "read_file goes through the loader",
    `puts {{ read_file(${JSON.stringify(fileURLToPath(import.meta.url))}).lines[1] }}`,
    'import t from "tap";\n',
  ],
];

for (const [rule, source, printed] of programs) t.same(run(source), { printed }, rule);

const mistakes = [
  ["raise points at the call", 'macro no\n{% raise "never" %}\nend\nno', "never", 4],
  ["a node's raise points at the node", 'macro no(a, b)\n{% b.raise "not this" %}\nend\nno 1,\n  2', "not this", 5],
  ["an error in inline text points at its own line", "{% begin %}\n1\n1.nope\n{% end %}", "undefined method 'nope' for Int32", 3],
  ["an unknown variable", "{{ nope }}", "undefined macro variable 'nope'", 1],
  ["an unknown method", "{{ [1].nope }}", "undefined macro method 'ArrayLiteral#nope'", 1],
  ["a wrong count of arguments", "{{ [1].push }}", "wrong number of arguments for macro 'ArrayLiteral#push' (given 0, expected 1)", 1],
  ["method_missing defines another method", "class A\nmacro method_missing(c)\ndef b; end\nend\nend\nA.new.a", "wrong method_missing", 6],
  ["overflow", "{{ 2147483647 + 1 }}", "Arithmetic overflow", 1],
  ["run names a missing program", '{{ run("./tool") }}', "can't find file './tool'", 1],
  ["endless expansion", "macro again\nagain\nend\nagain", "macro expansion is nested more than", 4],
  ["endless expansion in a method", "macro again\nagain\nend\ndef f\nagain\nend\nf", "macro expansion is nested more than", 5],
  ["endless work", "{% (1..2_000_000_000).each { } %}", "macro does too much work", 1],
  ["endless output", '{% for n in 1..100 %}{{ "x" * 1_000_000 }}{% end %}', "macro expansion is too large", 1],
  ["a list that holds itself", "{{ (list = [1]; list << list) }}", "too large, or contains itself", 1],
];

for (const [rule, source, error, line] of mistakes) t.match(run(source), { error, line }, rule);
