/** `node --import zoisite/register`: lets a program import Crystal and Ruby files. */
import module from "node:module";

if (typeof module.register !== "function") throw new Error(`zoisite/register needs Node 20.6 or later, and this is ${process.version}`);
module.register("./hooks.js", import.meta.url);
