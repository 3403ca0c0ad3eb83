// Resident memory over 200 bridges that are opened, used in both languages and closed. One handle of each is kept.
import { collectJavaScriptHeap } from "../dist/src/host/system.js";
import { Bridge } from "../dist/src/index.js";

const [BRIDGES, SAMPLE_EVERY] = [200, 40];
const source = "class Cell\n  getter value = 21\nend";

export default async function () {
  const [forgotten, sizes] = [[], []];
  for (let count = 1; count <= BRIDGES; count++) {
    const bridge = await Bridge.open();
    bridge.load({ source, language: "crystal" });
    forgotten.push(bridge.constant("Cell").call("new"));
    if (bridge.evalRuby("Cell.new.value * 2") !== 42) throw new Error("wrong answer");
    bridge.close();
    if (count % SAMPLE_EVERY !== 0) continue;
    collectJavaScriptHeap();
    // Wasm memory goes back to the system in the background.
    await new Promise((resolve) => setTimeout(resolve, 100));
    sizes.push(Math.round(process.memoryUsage.rss() / 2 ** 20));
  }
  console.log(
    `  ${sizes.join(", ")} MB after every ${SAMPLE_EVERY} of ${forgotten.length} bridges: ${(sizes.at(-1) / sizes[0]).toFixed(2)}x`,
  );
}
