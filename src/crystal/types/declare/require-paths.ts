/** Which files a `require` means. */
import { path } from "../../../host/system.js";
import { fail } from "../../../source/diagnostic.js";
import { writtenSpan } from "../../../source/source.js";
import type { SourceLoader } from "../../../source/source.js";
import type * as ast from "../../syntax/ast.js";

/** Standard modules that every program has already, so that requiring them does nothing. */
const IN_PRELUDE = new Set(
  `
  prelude primitives array atomic bool box channel char class comparable concurrent deque dir enum enumerable env errno
  exception fiber file float hash humanize indexable int io iterable iterator kernel macros math mutex named_tuple nil number
  object path pointer pretty_print proc raise random range reference reference_storage regex set slice static_array steppable
  string struct symbol time tuple unicode union value
`
    .trim()
    .split(/\s+/),
);

/** Crystal's other standard modules, to tell one that is left out from a shard that is not installed. */
const STANDARD = new Set(
  `
  base64 benchmark big bit_array colorize compiler complex compress crypto crystal csv digest ecr file_utils gc html http ini
  json levenshtein lib_c lib_z llvm log mime oauth oauth2 openssl option_parser process semantic_version signal socket spec
  string_pool string_scanner sync syscall system termios uri uuid va_list wait_group weak_ref xml yaml
`
    .trim()
    .split(/\s+/),
);

/** Parts that are left out of modules that are here. */
const LEFT_OUT_PART = /^openssl\/lib_/;

export function filesIn(loader: SourceLoader, folder: string, recursive: boolean, depth = 0): string[] | undefined {
  const entries = loader.list(folder)?.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  if (!entries) return undefined;
  const files = entries.filter(({ name, isFolder }) => !isFolder && name.endsWith(".cr")).map(({ name }) => path.join(folder, name));
  // A link back to a parent folder would otherwise never end.
  const folders = recursive && depth < 32 ? entries.filter(({ isFolder }) => isFolder) : [];
  return [...files, ...folders.flatMap(({ name }) => filesIn(loader, path.join(folder, name), true, depth + 1) ?? [])];
}

/** Where a name may be under a root, with the layouts of a shard: `foo/bar` is also `foo/src/bar` and `foo/src/foo/bar`. */
function layouts(name: string, isShard: boolean): string[] {
  if (!isShard) return [name];
  const [shard, ...rest] = name.split("/");
  return [name, path.join(shard, "src", ...rest), path.join(shard, "src", shard, ...rest)];
}

function findUnder(
  loader: SourceLoader,
  root: string,
  name: string,
  isShard: boolean,
  exists: (file: string) => boolean,
): string[] | undefined {
  const [, folder, stars] = /^(.*)\/(\*\*?)$/.exec(name) ?? [];
  for (const layout of layouts(folder ?? name.replace(/\.cr$/, ""), isShard)) {
    const base = path.join(root, layout);
    const file = stars ? undefined : [`${base}.cr`, path.join(base, `${path.basename(base)}.cr`)].find(exists);
    const files = stars ? filesIn(loader, base, stars === "**") : file && [file];
    if (files) return files;
  }
  return undefined;
}

/** The `lib` folders that were filled from a `shard.yml` and are beside or above a file, nearest first. */
function* installedAround(loader: SourceLoader, file: string): Generator<string> {
  for (let folder = path.resolve(loader.cwd, file); folder !== path.dirname(folder);) {
    folder = path.dirname(folder);
    if (loader.read(path.join(folder, "lib", ".shards.info")) !== undefined) yield path.join(folder, "lib");
  }
}

export function requiredFiles(loader: SourceLoader, node: ast.Require, exists: (file: string) => boolean): string[] {
  if (node.libraryFiles) return node.libraryFiles.map((name) => loader.library.pathOf(name));
  const { source } = writtenSpan(node);
  const name = node.path;
  if (name.startsWith(".")) {
    return (
      findUnder(loader, path.dirname(source.path), name, false, exists) ??
      fail(node, `can't find file '${name}' relative to '${source.path}'`)
    );
  }
  // The parts of LibC are declarations, and a call of an undeclared one is refused only where it can run.
  if (name === "prelude" || name === "primitives" || name.startsWith("c/")) return [];
  for (const root of source.library ? [] : loader.shardRoots) {
    const files = findUnder(loader, root, name, true, exists);
    if (files) return files;
  }
  const [head] = name.split("/");
  const unsupported = `the standard module '${name}' is not supported by zoisite`;
  if (LEFT_OUT_PART.test(name)) fail(node, unsupported);
  const inLibrary = (module: string): string[] | undefined => findUnder(loader, loader.library.root, module, false, exists);
  // Our library is not split into the same files as Crystal's, so a part of a module stands for the whole.
  const files = inLibrary(name) ?? (IN_PRELUDE.has(head) ? [] : STANDARD.has(head) ? inLibrary(head) : undefined);
  if (files) return files;
  if (STANDARD.has(head)) fail(node, unsupported);
  for (const root of installedAround(loader, source.path)) {
    const installed = findUnder(loader, root, name, true, exists);
    if (installed) return installed;
  }
  const asShard = `If you're trying to require a shard: it must be installed as lib/${head}/src/${head}.cr.`;
  return fail(node, `can't find file '${name}'`, `${asShard}\nA file of your own needs a relative path: require "./${name}"`);
}
