/** Fast rather than strong: it guards against accidents, such as in the user's own cache. `bytes` must be aligned. */
export function checksum(bytes: Uint8Array, seed = 1): number {
  const words = new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  let sum = seed;
  let total = 0;
  for (let index = 0; index < words.length; index++) {
    sum = (sum + words[index]) | 0;
    total = (total + sum) | 0;
  }
  for (let index = words.length << 2; index < bytes.length; index++) total = (Math.imul(total, 257) + bytes[index]) | 0;
  return Math.imul(sum, 0x9e3779b1) ^ total;
}
