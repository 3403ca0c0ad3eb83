export type { FileSystem, Host } from "../../host/host.js";
export { nodeHost } from "../../host/node/host.js";
