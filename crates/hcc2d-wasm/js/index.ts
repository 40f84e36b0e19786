export { type ErrorKind, Hcc2dError } from "./error.ts";
export { load, loadFileFormats } from "./load.ts";
export type * from "./options.ts";
export { type PixelFormat, type Pixels, planesOf, type RgbaPixels, type Source } from "./pixels.ts";
export { decode, inspect, Reader, Scanner } from "./reading.ts";
export type * from "./results.ts";
export { printable, safeName } from "./strangers.ts";
export { type Arrival, type Backup, backUp, type Progress, Receiver, Sender } from "./transfer.ts";
export { type Barcode, capacity, encode } from "./writing.ts";
