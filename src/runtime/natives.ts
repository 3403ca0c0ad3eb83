/** The modules behind `@[Native("module.name")]`. */
import * as collections from "./collections/index.js";
import * as core from "./core/index.js";
import * as fibers from "./fiber-natives.js";
import * as formats from "./formats/index.js";
import * as json from "./json/index.js";
import * as numbers from "./numbers/index.js";
import * as system from "./system/index.js";
import * as text from "./text/index.js";
import * as yaml from "./yaml/index.js";

export const NATIVES: Record<string, object> = { collections, core, fibers, formats, json, numbers, system, text, yaml };
