/** The command line. */
import fs from "node:fs";
import path from "node:path";
import v8 from "node:v8";
import { CompileFailure } from "../crystal/diagnostic.js";
import { decodeSource, fileLoader } from "../crystal/file-loader.js";
import { renderDiagnostic } from "../crystal/render-diagnostic.js";
import { runProgram } from "../crystal/runtime/main.js";
import { nodeHost } from "../crystal/runtime/system/host.js";
import { Session } from "../crystal/session.js";
import { Source } from "../crystal/source.js";

v8.setFlagsFromString("--stack-size=6000");
const [command, file, ...rest] = process.argv.slice(2);
const flags = rest.filter((_, index) => rest[index - 1] === "-D");
const host = nodeHost({ argv: rest.includes("--") ? rest.slice(rest.indexOf("--") + 1) : [] });
try {
  const source = command === "eval" ? new Source("eval", file) : new Source(path.resolve(file), decodeSource(fs.readFileSync(file), file));
  const session = new Session({ loader: fileLoader(process.cwd()), host, flags });
  if (process.env.ZOISITE_DUMP) session.linker.onSource = (text: string): void => fs.appendFileSync(process.env.ZOISITE_DUMP!, text);
  if (command === "check") session.check([source]);
  else process.exitCode = runProgram(session.context, session.load([source]));
} catch (error) {
  if (!(error instanceof CompileFailure)) throw error;
  host.stdout.flush();
  process.stderr.write(`${renderDiagnostic(error.diagnostic, { colour: false })}\n`);
  process.exitCode = 1;
}
