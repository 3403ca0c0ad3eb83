export type { Field } from "../../runtime/layouts.js";
