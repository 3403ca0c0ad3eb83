import t from "tap";
import { measure, offsetOf } from "../../dist/src/crystal/types/declare/sizes.js";
import { globalType } from "../../dist/src/crystal/types/declare/index.js";
import { check } from "./support.js";

const sizes = [
  ["Nil", 0],
  ["Int16", 2],
  ["String?", 8],
  ["Int32?", 16],
  ["Char | Padded", 32],
  ["{Int8, Int32, Bool}", 12],
  ["Int16[5]", 10],
  ["Int32 -> Nil", 16],
  ["Padded", 24],
  ["Small", 1],
];
const { session } = check(`
  record Padded, a : Int8, b : Int64, c : Bool
  class Node; @flag = true; @next : Node?; end
  enum Small : UInt8; One; end
  ${sizes.map(([type], index) => `alias T${index} = ${type}`).join("\n")}`);
const named = (name) => globalType(session.program, name);

sizes.forEach(([type, size], index) => t.equal(measure("SizeOf", named(`T${index}`)), size, type));
t.equal(measure("InstanceSizeOf", named("Node")), 24, "an object starts with its type id");
t.equal(offsetOf(named("Padded"), "@c"), 16, "a field is aligned");
t.throws(() => measure("InstanceSizeOf", named("Padded")), /can only be used with a class, but Padded is a struct/);
