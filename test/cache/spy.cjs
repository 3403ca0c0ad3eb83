// Leaves a mark if the process, or a thread of it, reads the compiler.
const fs = module.require("node:fs");

const { readFileSync } = fs;
fs.readFileSync = (file, ...rest) => {
  if (String(file).endsWith("compiler.cjs")) fs.writeFileSync(process.env.COMPILER_MARK, "");
  return readFileSync(file, ...rest);
};
