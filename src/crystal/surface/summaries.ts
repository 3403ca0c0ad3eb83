/** What describing a type to a peer needs to know of each method. */
import type { MethodSummary } from "../../image/surface.js";
import type { MethodGroup } from "./methods.js";
import { signatureText } from "./signature.js";
import { obstacleIn } from "./tables.js";

/** An iterating method without a block is better served by the peer's own enumerator than by the library's Iterator. */
function enumerates(name: string, group: MethodGroup): boolean {
  if (group.library && !name.startsWith("each")) return false;
  const signatures = group.signatures();
  return signatures.some(({ iterates }) => iterates) && signatures.every(({ iterates, block, library }) => (block ? iterates : library));
}

export function summaryOf(name: string, group: MethodGroup): MethodSummary {
  const summary: MethodSummary = { name, yielding: group.yielding || undefined, enumerates: enumerates(name, group) || undefined };
  if (group.library) return { ...summary, library: true };
  const signatures = group.signatures();
  const obstacles = signatures.flatMap((signature): [string, string][] => {
    const obstacle = obstacleIn(signature);
    return obstacle ? [[signatureText(name, signature), obstacle]] : [];
  });
  if (obstacles.length > 0) summary.obstacles = obstacles;
  if (obstacles.length === signatures.length) summary.uncallable = true;
  if (signatures.some(({ params, block }) => params.length === 0 && !block)) summary.getter = true;
  return summary;
}
