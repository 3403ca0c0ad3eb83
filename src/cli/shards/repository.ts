/** A copy of a git repository, made when it is first asked about. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fail } from "../../source/diagnostic.js";
import type { GitRef } from "./manifest.js";
import { compareVersions } from "./versions.js";

const PREFIXES = { commit: "", tag: "refs/tags/", branch: "refs/heads/" };

function git(args: string[]): { output?: string; errors: string } {
  // Under a git hook these name the project's own repository.
  const env = { ...process.env, GIT_TERMINAL_PROMPT: "0", GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const settings = ["-c", "protocol.ext.allow=never", "-c", "core.hooksPath=/dev/null"];
  const { status, stdout, stderr, error } = spawnSync("git", [...settings, ...args], { encoding: "utf8", env, maxBuffer: 1 << 28 });
  if (error) fail(undefined, `can't run git: ${error.message}`, "Shards are fetched with git, which must be on PATH.");
  return { output: status === 0 ? stdout : undefined, errors: stderr.trim() };
}

export class Repository {
  /** `folder` does not exist yet. */
  constructor(
    readonly url: string,
    private readonly folder: string,
  ) {}

  /** The versions that tags such as `v1.2.0` name, newest first. */
  versions(): string[] {
    const tags = this.run("tag", "--list").output?.split("\n") ?? [];
    return tags.flatMap((tag) => /^v(\d[\w.-]*)$/.exec(tag)?.[1] ?? []).sort((a, b) => compareVersions(b, a));
  }

  /** Without a ref, the head of the default branch. */
  commitOf(ref?: GitRef): string | undefined {
    const name = ref ? PREFIXES[ref.kind] + ref.name : "HEAD";
    return this.run("rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`).output?.trim();
  }

  isAncestor(commit: string, later: string): boolean {
    return this.run("merge-base", "--is-ancestor", commit, later).output !== undefined;
  }

  read(commit: string, file: string): string | undefined {
    return this.run("cat-file", "blob", `${commit}:${file}`).output;
  }

  checkOut(commit: string, into: string): void {
    fs.mkdirSync(into);
    const { output, errors } = this.run(`--work-tree=${into}`, "read-tree", "--reset", "-u", commit);
    if (output === undefined) fail(undefined, `can't check out ${commit} of ${this.url}: ${errors}`);
  }

  private run(...args: string[]): ReturnType<typeof git> {
    if (!fs.existsSync(this.folder)) {
      const { output, errors } = git(["clone", "--bare", "--quiet", "--", this.url, this.folder]);
      if (output === undefined) fail(undefined, `can't fetch ${this.url}: ${errors}`);
    }
    return git([`--git-dir=${this.folder}`, ...args]);
  }
}
