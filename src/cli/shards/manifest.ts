/** Reads `shard.yml`, and reads and writes `shard.lock` in the format of Crystal's `shards`. */
import path from "node:path";
import type * as Yaml from "yaml";
import { fail } from "../../source/diagnostic.js";
import { requireDependency } from "../../host/node/require.js";
import { versionTest } from "./versions.js";

/** A git URL, or a folder as it is named from the project's. */
export interface Origin {
  kind: "git" | "path";
  location: string;
}

export interface GitRef {
  kind: "commit" | "tag" | "branch";
  name: string;
}

export interface Dependency {
  name: string;
  origin: Origin;
  version?: string;
  ref?: GitRef;
  /** Who needs it, for errors. */
  neededBy: string;
}

export interface Manifest {
  version?: string;
  dependencies: Dependency[];
  postinstall?: string;
}

/** One entry of a lock. A version that no tag names ends in `+git.commit.` and the commit. */
export interface Pin {
  name: string;
  origin: Origin;
  version: string;
}

type Mapping = Record<string, unknown>;

export const COMMIT_MARK = "+git.commit.";
const HOSTS = { github: "github.com", gitlab: "gitlab.com", bitbucket: "bitbucket.org", codeberg: "codeberg.org" };
const REF_KINDS = ["commit", "tag", "branch"] as const;

const yaml = (): typeof Yaml => requireDependency("yaml") as typeof Yaml;

function mappingOf(value: unknown, subject: string): Mapping {
  if (value === undefined || value === null || value === "") return {};
  return typeof value === "object" && !Array.isArray(value) ? (value as Mapping) : fail(undefined, `${subject} must be a mapping`);
}

function textAt(mapping: Mapping, key: string, subject: string): string | undefined {
  const value = mapping[key] ?? "";
  return typeof value === "string" ? value || undefined : fail(undefined, `${subject}: '${key}' must be text`);
}

/** Every scalar stays text, so that version 1.10 is not 1.1. */
function parse(text: string, file: string): Mapping {
  const document = yaml().parseDocument(text, { schema: "failsafe" });
  if (document.errors.length > 0) fail(undefined, `${file} is not valid YAML: ${document.errors[0].message.trim()}`);
  return mappingOf(document.toJS(), file);
}

function originOf(entry: Mapping, subject: string, folder: string | undefined): Origin {
  const [key, other] = ["git", "path", "hg", "fossil", ...Object.keys(HOSTS)].filter((each) => textAt(entry, each, subject));
  if (!key || other) fail(undefined, `${subject} needs exactly one of git, path, ${Object.keys(HOSTS).join(", ")}`);
  const location = entry[key] as string;
  if (key === "hg" || key === "fossil") fail(undefined, `${subject}: ${key} is not supported, only git`);
  if (key === "git") return { kind: "git", location };
  if (key !== "path") return { kind: "git", location: `https://${HOSTS[key as keyof typeof HOSTS]}/${location.toLowerCase()}.git` };
  if (folder === undefined) fail(undefined, `${subject}: a shard from git cannot depend on a path`);
  return { kind: "path", location: path.isAbsolute(location) || folder === "." ? location : path.join(folder, location) };
}

/** A name becomes a folder of `lib`, so it must not lead anywhere else. */
function entriesOf(section: unknown, file: string): [name: string, entry: Mapping, subject: string][] {
  return Object.entries(mappingOf(section, `the list of shards in ${file}`)).map(([name, entry]) => {
    if (!/^\w[\w.-]*$/.test(name)) fail(undefined, `${file}: ${JSON.stringify(name)} cannot be the name of a shard`);
    const subject = `'${name}' in ${file}`;
    return [name, mappingOf(entry, subject), subject];
  });
}

/** `folder` is where its paths start from, if it has a place on this machine. */
export function readManifest(text: string, file: string, folder: string | undefined, withDevelopment = false): Manifest {
  const top = parse(text, file);
  const sections = [top.dependencies, ...(withDevelopment ? [top.development_dependencies] : [])];
  const dependencies = sections
    .flatMap((section) => entriesOf(section, file))
    .map(([name, entry, subject]): Dependency => {
      const version = textAt(entry, "version", subject);
      if (version && !versionTest(version)) fail(undefined, `${subject}: '${version}' is not a version requirement`);
      const kind = REF_KINDS.find((each) => textAt(entry, each, subject));
      return {
        name,
        origin: originOf(entry, subject, folder),
        version,
        ref: kind && { kind, name: entry[kind] as string },
        neededBy: file,
      };
    });
  const postinstall = textAt(mappingOf(top.scripts, `'scripts' in ${file}`), "postinstall", file);
  return { version: textAt(top, "version", file), dependencies, postinstall };
}

export function readPins(text: string, file: string): Map<string, Pin> {
  const top = parse(text, file);
  const format = textAt(top, "version", file) ?? "2.0";
  if (format !== "1.0" && format !== "2.0") fail(undefined, `${file} has format version ${format}, and only 1.0 and 2.0 can be read`);
  return new Map(
    entriesOf(top.shards, file).map(([name, entry, subject]) => {
      const commit = textAt(entry, "commit", subject);
      const version = commit ? `0${COMMIT_MARK}${commit}` : textAt(entry, "version", subject);
      return [name, { name, origin: originOf(entry, subject, "."), version: version ?? fail(undefined, `${subject} has no version`) }];
    }),
  );
}

export function writePins(pins: readonly Pin[], format: string): string {
  const entries = pins
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, origin, version }) => {
      const text = yaml().stringify({ [name]: { [origin.kind]: origin.location, version } }, { schema: "failsafe", lineWidth: 0 });
      return `${text.replace(/^(?=.)/gm, "  ")}\n`;
    });
  return `version: ${format}\nshards:${entries.length === 0 ? " {}" : ""}\n${entries.join("")}`;
}

export function sameOrigin(a: Origin, b: Origin): boolean {
  const plain = ({ kind, location }: Origin): string =>
    kind === "path" ? path.resolve(location) : location.replace(/(\.git)?\/*$/, "").toLowerCase();
  return a.kind === b.kind && plain(a) === plain(b);
}
