/** Applies the repairs to a stock module, and exports enough of Ruby's C API for JavaScript to work as an extension does. */
import type { RubyBuild } from "./build.js";
import {
  append,
  type Code,
  EXPORT_KIND,
  exportOf,
  instructionsOf,
  join,
  op,
  SECTION,
  type Section,
  splitFunction,
  unsigned,
  vector,
  writeModule,
} from "./binary.js";
import { GLOBAL } from "./constants.js";
import { BURN_FOR_COPY, fuelEdit } from "./fuel.js";
import { splitInterpreter } from "./interpreter.js";
import { ModuleParts, type Signature } from "./module.js";
import { findAll, patternOf } from "./patterns.js";
import { bootRepairs, HOOK, type Repair, repairs } from "./repairs.js";

const SPARE_SLOTS = 64;
const INTERPRETER: Signature = [1, 1];

function replace(body: Buffer, { old, by, times }: NonNullable<Repair["replace"]>): Buffer {
  const code = instructionsOf(body);
  const pattern = patternOf(old);
  const places = findAll(code, pattern);
  if (places.length !== times) throw new Error(`the code to replace occurs ${places.length} times, not ${times}`);
  for (const at of places.reverse()) code.splice(at, pattern.length, Uint8Array.from(by));
  return join(code);
}

function repairFunction(original: Buffer, repair: Repair): Buffer {
  const { locals, body } = splitFunction(original);
  const edited = repair.body ?? (repair.replace ? replace(body, repair.replace) : body);
  return join([locals, repair.before ?? [], edited, repair.after ?? [], op.end]);
}

function edit(module: ModuleParts, build: RubyBuild, repair: Repair, change = (code: Buffer) => repairFunction(code, repair)): void {
  const { name, target, signature } = repair;
  const index = build.code.functions[target];
  try {
    if (!module.hasSignature(index, signature)) throw new Error("the function has another signature");
    module.functions[index] = change(module.functions[index]);
  } catch (cause) {
    throw new Error(`the repair "${name}" does not fit ${target} in Ruby ${build.version}: ${(cause as Error).message}`, { cause });
  }
}

const codeSection = (functions: Buffer[]): Buffer =>
  join([unsigned(functions.length), ...functions.flatMap((body) => [unsigned(body.length), body])]);

/** The two copies of the interpreter come last, and then BURN_FOR_COPY, which has the same signature. */
function repairCode(module: ModuleParts, build: RubyBuild): Buffer {
  const { functions } = module;
  for (const repair of repairs(build, (signature) => module.typeIndex(signature))) edit(module, build, repair);
  edit(module, build, { name: "split the interpreter", target: "vm_exec_core", signature: INTERPRETER }, (original) => {
    const { dispatcher, fast, rewinding } = splitInterpreter(original, build.code.interpreter, functions.length);
    functions.push(fast, rewinding);
    return dispatcher;
  });
  const burnsFuel = fuelEdit(op.callTable(build.code.tableSize + HOOK.outOfFuel, module.typeIndex([0, 0])), functions.length);
  return codeSection([...functions.slice(module.importCount).map(burnsFuel), BURN_FOR_COPY]);
}

function addedExports({ code }: RubyBuild, stockFunctions: number): Code[] {
  return [
    ...Object.entries(code.exports).map(([name, index]) => exportOf(name, EXPORT_KIND.function, index)),
    exportOf("rewindingInterpreter", EXPORT_KIND.function, stockFunctions + 1),
    exportOf("table", EXPORT_KIND.table, 0),
    exportOf("stackPointer", EXPORT_KIND.global, GLOBAL.stackPointer),
  ];
}

function tableOf(size: number): Buffer {
  const [FUNCTION_REFERENCES, BOUNDED] = [0x70, 1];
  return Buffer.from(vector([[FUNCTION_REFERENCES, BOUNDED, ...unsigned(size), ...unsigned(size)]]));
}

/** The module that is booted to make an image. */
export function moduleToBoot(stock: Buffer, build: RubyBuild): Buffer {
  const needed = bootRepairs(build);
  if (needed.length === 0) return stock;
  const module = new ModuleParts(stock);
  for (const repair of needed) edit(module, build, repair);
  const code = codeSection(module.functions.slice(module.importCount));
  return writeModule(module.sections.map(([id, content]) => [id, id === SECTION.code ? code : content]));
}

/** The result has no data: its memory is always filled from an image. A repair that does not find what it expects throws. */
export function repairModule(stock: Buffer, build: RubyBuild): Buffer {
  const module = new ModuleParts(stock);
  const stockFunctions = module.functions.length;
  const interpreterType = unsigned(module.typeIndex(INTERPRETER));
  return writeModule(
    module.sections.flatMap(([id, content]): Section[] => {
      switch (id) {
        case SECTION.function:
          return [[id, append(content, [interpreterType, interpreterType, interpreterType])]];
        case SECTION.table:
          return [[id, tableOf(build.code.tableSize + SPARE_SLOTS)]];
        case SECTION.export:
          return [[id, append(content, addedExports(build, stockFunctions))]];
        case SECTION.code:
          return [[id, repairCode(module, build)]];
        case SECTION.custom:
        case SECTION.data:
        case SECTION.dataCount:
          return [];
        default:
          return [[id, content]];
      }
    }),
  );
}
