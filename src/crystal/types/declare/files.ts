/** Declaring whole files: the prelude, the program's sources and what they require, then the work that needs them all. */
import { path } from "../../../host/system.js";
import { fail } from "../../../source/diagnostic.js";
import { SkipFile } from "../model/macro-expander.js";
import { Source } from "../../../source/source.js";
import { rethrowExplained } from "../../../source/stack-overflow.js";
import { readerOf } from "../../stdlib-pack/reader.js";
import type * as ast from "../../syntax/ast.js";
import { parse } from "../../syntax/index.js";
import { checkDeclarations } from "./checks/index.js";
import { instantiate } from "../model/generics.js";
import { virtualOf } from "../model/hierarchy.js";
import type { Body } from "../model/members.js";
import type { Program } from "../model/program.js";
import type { DeclaredType, NominalType, Type } from "../model/types.js";
import { resolveAlias } from "./aliases.js";
import { declareBuiltinAnnotations } from "./annotations.js";
import { BodyDeclarer } from "./bodies.js";
import { impliedFiles } from "./implied-requires.js";
import { forgetVariables, instanceVariables } from "./instance-variables.js";
import { findMacro } from "./macros.js";
import { isUserCode, programRecord } from "./records.js";
import { requiredFiles } from "./require-paths.js";
import { isStorable } from "./type-expressions.js";

/** A file's tree if it is the library's, and else its text. */
function readFile({ options: { loader } }: Program, file: string): ast.Node | Source | undefined {
  if (loader.library.contains(file)) return readerOf(loader.library).outlineOf(file);
  const text = loader.read(file);
  return text === undefined ? undefined : new Source(file, text);
}

function declareFile(program: Program, file: ast.Node | Source, locals: string[] = []): Body {
  programRecord(program).loadedFiles.add(file instanceof Source ? path.normalize(file.path) : file.source.path);
  const tree = file instanceof Source ? parse(file, { locals }) : file;
  const declarer = new BodyDeclarer(program.top, undefined, locals);
  try {
    declarer.declareFile(tree);
  } catch (error) {
    if (!(error instanceof SkipFile)) throw error;
  }
  return declarer.body;
}

/** Declares the files that a `require` names and that are not loaded yet. Gives those that have code to run. */
export function requireFiles(program: Program, node: ast.Require): Body[] {
  const { loadedFiles } = programRecord(program);
  const read = new Map<string, ast.Node | Source | undefined>();
  const fileAt = (file: string): ast.Node | Source | undefined => read.get(file) ?? read.set(file, readFile(program, file)).get(file);
  const bodies: Body[] = [];
  const { loader } = program.options;
  const files = requiredFiles(loader, node, (each) => loadedFiles.has(each) || fileAt(each) !== undefined);
  const isStandard = isUserCode(node) && files.length > 0 && loader.library.contains(files[0]);
  for (const file of isStandard ? [...files, ...impliedFiles(node.path).map((name) => loader.library.pathOf(name))] : files) {
    const body = loadedFiles.has(file) ? undefined : declareFile(program, fileAt(file) ?? fail(node, `can't find file '${file}'`));
    if (body?.steps.length) bodies.push(body);
  }
  return bodies;
}

/** Puts off a library `require` until one of these names is looked up. */
export function deferRequire(program: Program, node: ast.Require, names: string[]): void {
  const { autoloads } = programRecord(program);
  let loaded = false;
  const load = (): void => {
    if (loaded) return;
    loaded = true;
    if (requireFiles(program, node).length > 0) fail(node, "an autoloaded file may hold declarations only");
  };
  for (const name of names) {
    const split = name.lastIndexOf("::");
    const last = split < 0 ? name : name.slice(split + 2);
    const waiting = { namespace: name.slice(0, Math.max(split, 0)), load };
    if (!autoloads.get(last)?.push(waiting)) autoloads.set(last, [waiting]);
  }
}

function declarePrelude(program: Program): Body[] {
  const file = program.options.loader.library.pathOf("prelude.cr");
  if (programRecord(program).loadedFiles.has(file)) return [];
  declareBuiltinAnnotations(program);
  return [declareFile(program, readFile(program, file)!)];
}

/** A source that an earlier one of them has required is not declared again. One from an earlier call is, as a new version. */
function declareGiven(program: Program, sources: Source[], locals: string[] | undefined): Body[] {
  const { loadedFiles } = programRecord(program);
  for (const source of sources) loadedFiles.delete(path.normalize(source.path));
  return sources.flatMap((source) => (loadedFiles.has(path.normalize(source.path)) ? [] : [declareFile(program, source, locals)]));
}

function runFinishedHooks(program: Program): Body[] {
  const { finishedHooks } = programRecord(program);
  const bodies: Body[] = [];
  for (let hook = finishedHooks.shift(); hook; hook = finishedHooks.shift()) {
    const declarer = new BodyDeclarer(hook.owner);
    declarer.runHook(hook, hook.macro);
    if (declarer.body.steps.length > 0) bodies.push(declarer.body);
  }
  return bodies;
}

function widened(type: Type): Type {
  if (type.kind !== "instance") return type;
  return instantiate(
    type.declaration,
    type.args.map((arg) => (isStorable(arg) ? virtualOf(widened(arg)) : arg)),
    type.keys,
  );
}

/** `include Enumerable(Shape)` may come before the subclasses of Shape, which its argument has to stand for too. */
function widenParents(type: DeclaredType): void {
  const parents = (): (NominalType | undefined)[] => [type.superclass, ...type.includes, ...type.extends];
  const before = parents();
  type.superclass &&= widened(type.superclass) as NominalType;
  for (const modules of [type.includes, type.extends]) {
    for (const [index, module] of modules.entries()) modules[index] = widened(module) as NominalType;
  }
  if (parents().some((parent, index) => parent !== before[index])) type.program.onChange(type);
}

function settle(program: Program): void {
  const { userTypes, userAliases, plainCalls } = programRecord(program);
  for (const { call, scope } of plainCalls) {
    if (findMacro(call, scope.metaclass)) fail(call, `macro '${call.name}' must be defined before this point but is defined later`);
  }
  for (const type of userTypes) widenParents(type);
  if (userTypes.size > 0) program.hierarchyVersion++;
  forgetVariables(program, userTypes);
  // An alias that a macro or a parent resolved early has the same need as those parents.
  for (const alias of userAliases) if (alias.resolved?.kind !== "union" || !alias.resolved.aliasName) alias.resolved = undefined;
  userAliases.forEach(resolveAlias);
  checkDeclarations([...userTypes], userAliases);
}

/** The values of a class's instance variables are typed even if no object is made. `typeof(allocate)` does that and runs nothing. */
function initializerCheck(type: DeclaredType): Body[] {
  if (type.abstract || type.typeParams || (type.form !== "class" && type.form !== "struct") || !type.spans.every(isUserCode)) return [];
  const span = [...instanceVariables(type).values()].find((variable) => variable.initializer && isUserCode(variable.span))?.span;
  if (!span) return [];
  const allocate: ast.Call = { ...span, kind: "Call", name: "allocate", nameStart: span.start, args: [] };
  return [{ kind: "body", scope: type, steps: [{ kind: "statement", node: { ...span, kind: "TypeOf", values: [allocate] } }] }];
}

/** Declares more of a program, and gives the code that those files run. `locals` are variables that earlier code has left to them. */
export function declareFiles(program: Program, sources: Source[], locals?: string[]): Body {
  const record = programRecord(program);
  program.firstNewType = program.types.length;
  try {
    const steps = declarePrelude(program);
    steps.push(...declareGiven(program, sources, locals));
    steps.push(...runFinishedHooks(program));
    settle(program);
    return { kind: "body", scope: program.top, steps: [...[...record.userTypes].flatMap(initializerCheck), ...steps] };
  } catch (error) {
    return rethrowExplained(error, undefined);
  } finally {
    program.firstNewType = Infinity;
    // After an error, the next call must not trip over what this one left.
    record.userTypes.clear();
    for (const list of [record.userAliases, record.plainCalls, record.finishedHooks]) list.length = 0;
  }
}
