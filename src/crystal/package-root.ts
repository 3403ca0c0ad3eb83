import { packageFolder } from "../host/node/package-folder.js";

export { packageVersion } from "../host/node/package-folder.js";

/** The installed package's folder, which holds the Crystal library and the Ruby files. Bundling does not move it. */
export const packageRoot: string = packageFolder();
