/** Where this system keeps Ruby. It is apart from `system.ts` so that a program with no Ruby never loads it. */
export { rubyAssets } from "./node/ruby-assets.js";
