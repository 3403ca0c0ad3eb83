/** `zoisite install`: fills `lib/` from `shard.yml`. All is fetched before anything is changed, and a failure takes every change back. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fail } from "../source/diagnostic.js";
import type { Arguments } from "./arguments.js";
import { print, warn } from "./report.js";
import { Catalog, readIfPresent } from "./shards/catalog.js";
import { readManifest, readPins, sameOrigin, writePins } from "./shards/manifest.js";
import type { Pin } from "./shards/manifest.js";
import { resolve } from "./shards/resolve.js";
import { Transaction } from "./shards/transaction.js";

const LOCK = "shard.lock";
const OVERRIDES = "shard.override.yml";
/** What is installed, as `shards` notes it. Nothing else in `lib` is ever touched. */
const INVENTORY = path.join("lib", ".shards.info");

const pinsIn = (file: string): Map<string, Pin> => readPins(readIfPresent(file) ?? "", file);
const folderOf = ({ name }: Pin): string => path.join("lib", name);
const isPresent = (file: string): boolean => fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined;

function isLocked({ name, origin, version }: Pin, locked: ReadonlyMap<string, Pin>): boolean {
  const pin = locked.get(name);
  return pin?.version === version && sameOrigin(pin.origin, origin);
}

/** Gives what is to be moved into `lib`. A shard's own `lib` leads to its neighbours, as its scripts expect. */
function stage(catalog: Catalog, pin: Pin, scratch: string): string {
  const staged = path.join(scratch, `new-${pin.name}`);
  const { kind, location } = pin.origin;
  if (kind === "path") {
    fs.symlinkSync(
      path.isAbsolute(location) ? location : path.relative(fs.existsSync("lib") ? fs.realpathSync("lib") : "lib", location),
      staged,
    );
  } else {
    catalog.checkOut(pin, staged);
    if (!isPresent(path.join(staged, "lib"))) fs.symlinkSync("..", path.join(staged, "lib"));
  }
  return staged;
}

function runScript(pin: Pin, script: string, isAllowed: boolean): void {
  if (!isAllowed) return warn(`warning: the postinstall script of ${pin.name} was not run; --run-scripts runs it`);
  const { status, error } = spawnSync(script, { shell: true, cwd: folderOf(pin), stdio: ["ignore", "inherit", "inherit"] });
  if (status !== 0) fail(undefined, `the postinstall script of ${pin.name} failed: ${error?.message ?? script}`);
}

function installWith(given: Arguments, manifest: string, scratch: string, changes: Transaction): void {
  const [isFrozen, isPartial] = ["frozen", "without-development"].map((flag) => given.flag(flag) || given.flag("production"));
  const [locked, installed] = [given.flag("update") ? new Map<string, Pin>() : pinsIn(LOCK), pinsIn(INVENTORY)];
  const catalog = new Catalog(scratch, locked, installed);
  const { dependencies } = readManifest(manifest, "shard.yml", ".", !isPartial);
  const pins = resolve(catalog, dependencies, readManifest(readIfPresent(OVERRIDES) ?? "", OVERRIDES, ".").dependencies);
  const unlocked = pins.find((pin) => !isLocked(pin, locked));
  if (isFrozen && unlocked) fail(undefined, `${LOCK} has no release of '${unlocked.name}' that fits shard.yml, and may not be changed`);
  const missing = pins.filter((pin) => !catalog.isInstalled(pin));
  const foreign = missing.find((pin) => !installed.has(pin.name) && isPresent(folderOf(pin)));
  if (foreign) fail(undefined, `${folderOf(foreign)} was not installed from shard.yml, so it is not replaced`, "Move it away first.");
  const staged = missing.map((pin) => stage(catalog, pin, scratch));
  const isNeeded = ({ name }: Pin): boolean => pins.some((pin) => pin.name === name);

  changes.makeFolder("lib");
  missing.forEach((pin, index) => changes.replace(folderOf(pin), () => fs.renameSync(staged[index], folderOf(pin))));
  for (const pin of installed.values()) if (!isNeeded(pin)) changes.replace(folderOf(pin));
  // A shard was chosen before those that it needs.
  for (const pin of missing.toReversed()) {
    const { postinstall } = catalog.manifestOf(pin);
    if (postinstall) runScript(pin, postinstall, given.flag("run-scripts"));
  }
  changes.replace(INVENTORY, () => fs.writeFileSync(INVENTORY, writePins(pins, "1.0")));
  const lock = writePins([...pins, ...(isPartial ? [...pinsIn(LOCK).values()].filter((pin) => !isNeeded(pin)) : [])], "2.0");
  if (!isFrozen && lock !== readIfPresent(LOCK)) changes.replace(LOCK, () => fs.writeFileSync(LOCK, lock));
  for (const pin of pins) print(`${missing.includes(pin) ? "installed" : "kept"} ${pin.name} ${pin.version}`);
}

export default function install(given: Arguments): number {
  const [extra] = [...given.operands, ...given.passed];
  if (extra !== undefined) given.refuse(`unexpected argument '${extra}'`);
  if (given.flag("update") && (given.flag("frozen") || given.flag("production"))) given.refuse(`--update would change ${LOCK}`);
  const manifest = readIfPresent("shard.yml") ?? fail(undefined, "there is no shard.yml in this folder");
  const scratch = fs.mkdtempSync(path.resolve(".zoisite-install-"));
  const changes = new Transaction(scratch);
  // Ctrl-C still ends git or a script, whose failure then takes the changes back.
  process.on("SIGINT", () => {});
  try {
    installWith(given, manifest, scratch, changes);
  } catch (error) {
    changes.undo();
    fs.rmSync(scratch, { recursive: true });
    throw error;
  }
  fs.rmSync(scratch, { recursive: true });
  return 0;
}
