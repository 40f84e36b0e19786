// Restores the tables that scripts/pack-tables.js rearranged to make the download smaller.

const SECTION = "packed-tables";
const BLOCK_NUMBERS = 2048;

/** Must run on each new instance's `memory`, before anything else does. */
export function unpackTables(module: WebAssembly.Module, memory: WebAssembly.Memory): void {
  for (const section of WebAssembly.Module.customSections(module, SECTION)) {
    for (const address of new Uint32Array(section)) {
      const packed = new Uint8Array(memory.buffer.slice(address, address + 2 * BLOCK_NUMBERS));
      const numbers = new Uint16Array(memory.buffer, address, BLOCK_NUMBERS);
      for (let index = 0, sum = 0; index < BLOCK_NUMBERS; index++) {
        sum += (packed[index] ?? 0) | ((packed[BLOCK_NUMBERS + index] ?? 0) << 8);
        numbers[index] = sum;
      }
    }
  }
}
