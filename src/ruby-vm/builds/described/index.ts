// Written by `npm run describe-ruby`. Do not edit.
import { build as ruby3_3 } from "./3.3.js";
import { build as ruby3_4 } from "./3.4.js";
import { build as ruby4_0 } from "./4.0.js";

export const DEFAULT_VERSION = "3.3";
export const DESCRIBED = [ruby3_3, ruby3_4, ruby4_0];
