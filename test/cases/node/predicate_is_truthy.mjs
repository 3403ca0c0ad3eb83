// A function that Crystal uses as a predicate is judged by JavaScript's rule, where 0 and "" are falsy.
import { Bridge } from "zoisite";

const bridge = await Bridge.open();
bridge.evalCrystal("def kept(& : Int32 -> Bool)\n  (0..3).select { |n| yield n }\nend");
console.log(bridge.call("kept", [], { block: (n) => [0, "", "text", {}][n] }));
bridge.close();
