// Makes a WebAssembly module's tables compress better. Usage: node pack-tables.js MODULE
//
// The tables of Chinese, Japanese and Korean are a fifth of the download, as gzip finds no repeats in them.
// But they are rising 16-bit numbers. So each block that gains by it is stored as its differences, with all
// the low bytes first, and a custom section lists those blocks. js/tables.ts in the package undoes that.

import { readFileSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

const SECTION = "packed-tables";
const BLOCK_BYTES = 4096;
const DATA_SECTION = 11;

/** A block must shrink by this much. Only tables do, and the module's start, which runs first, reads none. */
const MIN_GAIN = 500;

const path = process.argv[2];
const module = readFileSync(path);
let position = 8;

/** The next number in LEB128. Addresses are signed, but never negative. */
function number() {
  for (let value = 0, shift = 0; ; shift += 7) {
    const byte = module[position++];
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
}

/** The address and the bytes of each piece of the module's initial memory. */
function* segments() {
  while (module[position++] !== DATA_SECTION) {
    const size = number();
    position += size;
  }
  number();
  for (let count = number(); count > 0; count--) {
    const [kind, instruction, address, , size] = [number(), number(), number(), number(), number()];
    if (kind !== 0 || instruction !== 0x41) throw new Error("a segment has no constant address");
    yield [address, module.subarray(position, (position += size))];
  }
}

function packed(block) {
  const result = Buffer.alloc(BLOCK_BYTES);
  for (let index = 0; index < BLOCK_BYTES / 2; index++) {
    const difference = block.readUInt16LE(2 * index) - (index > 0 ? block.readUInt16LE(2 * index - 2) : 0);
    [result[index], result[BLOCK_BYTES / 2 + index]] = [difference, difference >> 8];
  }
  return result;
}

const addresses = [];
for (const [address, bytes] of segments()) {
  for (let start = address % 2; start + BLOCK_BYTES <= bytes.length; start += BLOCK_BYTES) {
    const block = bytes.subarray(start, start + BLOCK_BYTES);
    if (deflateSync(packed(block)).length + MIN_GAIN > deflateSync(block).length) continue;
    block.set(packed(block));
    addresses.push(address + start);
  }
}

const list = Buffer.from(Uint32Array.from(addresses).buffer);
const section = Buffer.concat([Buffer.of(SECTION.length), Buffer.from(SECTION), list]);
const header = Buffer.of(0, (section.length & 0x7f) | 0x80, section.length >> 7);
writeFileSync(path, Buffer.concat([module, header, section]));
