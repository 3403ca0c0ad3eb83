/** Picks one release of each shard, going back to an older one where a newer leads to a conflict. */
import { fail } from "../../source/diagnostic.js";
import type { Catalog } from "./catalog.js";
import { sameOrigin } from "./manifest.js";
import type { Dependency, Pin } from "./manifest.js";

function conflict(clashing: Dependency[]): never {
  const [{ name, origin: first }] = clashing;
  const showsOrigins = clashing.some(({ origin }) => !sameOrigin(origin, first));
  const lines = clashing.map(({ neededBy, origin, version, ref }) => {
    const wanted = ref ? `${ref.kind} ${ref.name}` : (version ?? "any version");
    return `\n  ${neededBy} needs ${wanted}${showsOrigins ? ` from ${origin.location}` : ""}`;
  });
  return fail(undefined, `no release of '${name}' meets ${lines.length > 1 ? "all of these" : "this"}:${lines.join("")}`);
}

/** An override takes the place of every requirement on its shard. */
export function resolve(catalog: Catalog, roots: readonly Dependency[], overrides: readonly Dependency[]): Pin[] {
  const asked = new Set<Dependency>();
  const overridden = (dependency: Dependency): Dependency => overrides.find(({ name }) => name === dependency.name) ?? dependency;
  let clashing: Dependency[] | undefined;

  function search(needs: readonly Dependency[], chosen: readonly Pin[]): Pin[] | undefined {
    for (const need of needs) asked.add(need);
    const on = (name: string): Dependency[] => needs.filter((need) => need.name === name);
    const unmet = chosen.find((pin) => !on(pin.name).every((need) => catalog.meets(pin, need)));
    const next = needs.find(({ name }) => !chosen.some((pin) => pin.name === name));
    if (!unmet && !next) return [...chosen];
    for (const pin of unmet ? [] : catalog.releases(next!, asked)) {
      if (!on(pin.name).every((need) => catalog.meets(pin, need))) continue;
      const found = search([...needs, ...catalog.manifestOf(pin).dependencies.map(overridden)], [...chosen, pin]);
      if (found) return found;
    }
    // The first dead end is the one among the newest releases.
    clashing ??= on((unmet ?? next!).name);
    return undefined;
  }

  return search(roots.map(overridden), []) ?? conflict(clashing!);
}
