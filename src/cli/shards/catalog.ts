/** The releases that a shard has, and what each of them needs. One that is locked and installed takes no fetching. */
import fs from "node:fs";
import path from "node:path";
import { fail } from "../../source/diagnostic.js";
import { COMMIT_MARK, readManifest, sameOrigin } from "./manifest.js";
import type { Dependency, GitRef, Manifest, Origin, Pin } from "./manifest.js";
import { Repository } from "./repository.js";
import { isPrerelease, versionTest } from "./versions.js";

export const readIfPresent = (file: string): string | undefined => (fs.existsSync(file) ? fs.readFileSync(file, "utf8") : undefined);

export class Catalog {
  private readonly repositories = new Map<string, Repository>();
  private readonly manifests = new Map<string, Manifest>();

  /** `scratch` is a folder for copies of repositories. */
  constructor(
    private readonly scratch: string,
    private readonly locked: ReadonlyMap<string, Pin>,
    private readonly installed: ReadonlyMap<string, Pin>,
  ) {}

  /** Best first: the locked one, then the tagged ones, then those of the refs in `asked`, which may grow meanwhile. */
  *releases({ name, origin }: Dependency, asked: ReadonlySet<Dependency>): Generator<Pin> {
    if (origin.kind === "path") {
      yield { name, origin, version: this.manifestOf({ name, origin, version: "" }).version ?? "0" };
      return;
    }
    const locked = this.locked.get(name);
    if (locked && sameOrigin(locked.origin, origin)) yield locked;
    const versions = this.repository(origin).versions();
    const wantsPrerelease = [...asked].some((each) => each.name === name && isPrerelease(each.version ?? ""));
    const tagged = versions.filter((version) => wantsPrerelease || !isPrerelease(version));
    for (const version of tagged) yield { name, origin, version };
    if (tagged.length === 0) yield this.releaseAt(name, origin, undefined);
    for (const each of asked)
      if (each.name === name && each.ref && sameOrigin(each.origin, origin)) yield this.releaseAt(name, origin, each.ref);
  }

  meets(pin: Pin, { origin, version, ref }: Dependency): boolean {
    if (!sameOrigin(pin.origin, origin)) return false;
    if (!ref || origin.kind === "path") return !version || versionTest(version)!(pin.version);
    if (!pin.version.includes(COMMIT_MARK)) return false;
    const repository = this.repository(origin);
    const [commit, wanted] = [this.commitOf(pin), repository.commitOf(ref)];
    const staysOnBranch = ref.kind === "branch" && pin === this.locked.get(pin.name);
    return wanted !== undefined && (staysOnBranch ? repository.isAncestor(commit, wanted) : commit === wanted);
  }

  isInstalled({ name, origin, version }: Pin): boolean {
    const present = this.installed.get(name);
    return present?.version === version && sameOrigin(present.origin, origin) && fs.existsSync(path.join("lib", name));
  }

  manifestOf(pin: Pin): Manifest {
    const key = JSON.stringify(pin);
    if (!this.manifests.has(key)) this.manifests.set(key, this.read(pin));
    return this.manifests.get(key)!;
  }

  checkOut(pin: Pin, into: string): void {
    this.repository(pin.origin).checkOut(this.commitOf(pin), into);
  }

  private read(pin: Pin): Manifest {
    const { name, origin, version } = pin;
    if (origin.kind === "path") {
      if (!fs.existsSync(origin.location)) fail(undefined, `can't find '${origin.location}', the path of the shard '${name}'`);
      const file = path.join(origin.location, "shard.yml");
      return readManifest(readIfPresent(file) ?? "", file, origin.location);
    }
    const text = this.isInstalled(pin)
      ? readIfPresent(path.join("lib", name, "shard.yml"))
      : this.repository(origin).read(this.commitOf(pin), "shard.yml");
    return readManifest(text ?? "", `${name} ${version}`, undefined);
  }

  private releaseAt(name: string, origin: Origin, ref: GitRef | undefined): Pin {
    const commit = this.existingCommit(origin, ref);
    const { version = "0" } = this.manifestOf({ name, origin, version: `0${COMMIT_MARK}${commit}` });
    return { name, origin, version: version + COMMIT_MARK + commit };
  }

  private commitOf({ origin, version }: Pin): string {
    const [, commit] = version.split(COMMIT_MARK);
    return this.existingCommit(origin, commit ? { kind: "commit", name: commit } : { kind: "tag", name: `v${version}` });
  }

  private existingCommit(origin: Origin, ref: GitRef | undefined): string {
    return (
      this.repository(origin).commitOf(ref) ?? fail(undefined, `${origin.location} has no ${ref ? `${ref.kind} '${ref.name}'` : "commit"}`)
    );
  }

  private repository({ location }: Origin): Repository {
    const { repositories } = this;
    if (!repositories.has(location))
      repositories.set(location, new Repository(location, path.join(this.scratch, `${repositories.size}.git`)));
    return repositories.get(location)!;
  }
}
