// What `zoisite check` finds in methods that only a peer calls.
import t from "tap";
import { renderDiagnostic } from "../../dist/src/source/render-diagnostic.js";
import { Source } from "../../dist/src/source/source.js";
import { checkProgram } from "../../dist/src/crystal-peer/index.js";
import { capturing } from "../session.js";

function report(code, options) {
  try {
    checkProgram({ sources: [new Source("kit.cr", code)], ...capturing() }, options);
    return "";
  } catch (error) {
    if (!error.diagnostic) throw error;
    return renderDiagnostic(error.diagnostic);
  }
}

const kit = (body) => `module Kit
  class Horn
    def untyped(thing)
      thing.anything
    end

    def loud(n : Int32)
      ${body}
    end
  end
end
`;
const wrapping = (call) => `require "anyolite"\nAnyolite::RbInterpreter.create { |rb| Anyolite.${call} }`;

t.test("a wrapped type", async (t) => {
  t.match(report(kit("n.upcase") + wrapping("wrap(rb, Kit)")), /kit\.cr:8:9.*n\.upcase.*undefined method 'upcase' for Int32/s);
  t.equal(report(kit("n.abs") + wrapping("wrap(rb, Kit)")), "", "untyped parameters wait for a call");
  t.equal(report(kit("n.upcase") + wrapping("wrap(rb, Kit::Horn, instance_method_exclusions: [:loud])")), "", "an excluded method");
});

t.test("a library", async (t) => {
  t.equal(report(kit("n.upcase")), "", "as a program, its methods are never called");
  t.match(report(kit("n.upcase"), { library: true }), "kit.cr:8:9");
  t.match(report("def both\n  yield(1) + yield(2)\nend", { library: true }), "The block of both gives an RbRef");
});
