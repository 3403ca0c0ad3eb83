// Finds the Chromium that the browser's tests drive.
import fs from "node:fs";
import path from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

export function findChromium() {
  const onPath = (process.env.PATH ?? "").split(path.delimiter).flatMap((folder) => NAMES.map((name) => path.join(folder, name)));
  return process.env.CHROMIUM || onPath.find((file) => fs.existsSync(file));
}
