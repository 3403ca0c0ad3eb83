export { overloadsOf } from "../declare/overloads.js";
