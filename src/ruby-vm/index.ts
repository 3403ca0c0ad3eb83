/** Ruby on WebAssembly, as a peer of the exchange. Importing this is cheap: nothing loads before `RubyVm.create`. */
export { RubyObject } from "./requests.js";
export { RubyVm, type RubyVmOptions, type RubyVmStats } from "./vm.js";
