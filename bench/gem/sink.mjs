// The least that moving bytes to Node can cost: read a length and that many bytes into one buffer, and answer with one.
import fs from "node:fs";

function read(length) {
  const bytes = Buffer.allocUnsafe(length);
  for (let at = 0; at < length;) {
    try {
      at += fs.readSync(0, bytes, at, length - at) || process.exit(0);
    } catch (error) {
      if (error.code !== "EAGAIN") throw error;
    }
  }
  return bytes;
}

for (;;) {
  read(read(4).readUInt32LE());
  fs.writeSync(1, ".");
}
