/** Node's module hook for Crystal and Ruby files. It runs on a thread of its own, which loads the compiler only for such a file. */
import type { LoadHook } from "node:module";
import { fileURLToPath } from "node:url";

export const load: LoadHook = async (url, context, nextLoad) => {
  const address = new URL(url);
  if (address.protocol !== "file:" || !/\.(cr|rb)$/.test(address.pathname)) return nextLoad(url, context);
  const { moduleText } = await import("./module-text.js");
  const options = { runtime: new URL("index.js", import.meta.url).href, plain: address.searchParams.has("plain"), bundles: false };
  return { format: "module", source: moduleText(fileURLToPath(address), options).text, shortCircuit: true };
};
