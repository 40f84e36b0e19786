import type { wasm_bindgen as glue } from "../generated/glue.js";
import { bytesOf, checkText, optionsJson, pairsOf } from "./arguments.ts";
import { Engine, rgbaOf } from "./engine.ts";
import { Hcc2dError, wrongType } from "./error.ts";
import type { DrawOptions, EncodeOptions, Fields, Mode } from "./options.ts";
import type { RgbaPixels } from "./pixels.ts";
import type { Bytes } from "./results.ts";

/** Compression cannot bring more than this into one symbol. */
const MAX_PAYLOAD_BYTES = 16 << 20;

/** A symbol that was made. */
export interface Barcode {
  readonly mode: Mode;
  readonly version: number;
  readonly ecLevel: string;
  readonly mask: number;
  /** In modules, without the quiet zone. */
  readonly width: number;
  readonly height: number;
  /** For a file: with its name, and after compression. */
  readonly payloadBytes: number;
  toSvg(options?: DrawOptions): string;
  toPng(options?: DrawOptions): Bytes;
  toPdf(options?: DrawOptions): Bytes;
  toPixels(options?: DrawOptions): RgbaPixels;
  /** A black and white symbol as blocks, for light letters on a dark ground. With `light`, for dark ones. */
  toText(options?: DrawOptions): string;
  /** Warnings about drawing it with these options, such as for poor contrast. */
  warnings(options?: DrawOptions): string[];
  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void;
}

/** Makes a symbol. A `File` is stored with its name. */
export async function encode(
  payload: string | Uint8Array | ArrayBuffer | Blob,
  options?: EncodeOptions,
): Promise<Barcode> {
  const size = payload instanceof Blob ? payload.size : (bytesOf(payload)?.length ?? 0);
  if (size > MAX_PAYLOAD_BYTES) {
    const message = `${size.toLocaleString("en")} bytes do not fit in one symbol`;
    throw new Hcc2dError("over_limit", message, "send it as a transfer");
  }
  const json = optionsJson(payload instanceof File ? { name: payload.name, ...options } : options);
  const content = payload instanceof Blob ? await payload.arrayBuffer() : payload;
  const engine = await Engine.current();
  const made = engine.run(({ Barcode }) => {
    if (typeof content === "string") return Barcode.of_text(content, json);
    const bytes = bytesOf(content);
    if (!bytes) throw wrongType("a string, bytes or a Blob", payload);
    return Barcode.of_bytes(bytes, json);
  });
  return barcodeOf(engine, made);
}

/** The text of a Wi-Fi code, a contact or another kind of `Meaning`. The error names a field that is bad. */
export async function compose(kind: string, fields: Fields): Promise<string> {
  const json = JSON.stringify(pairsOf(fields));
  return (await Engine.current()).run((instance) => instance.compose(checkText(kind), json));
}

/** A symbol of the text that `compose` makes. It is QR unless a mode is given, as phones read only that. */
export async function encodeFields(kind: string, fields: Fields, options?: EncodeOptions): Promise<Barcode> {
  const [engine, json] = [await Engine.current(), JSON.stringify(pairsOf(fields))];
  const made = engine.run(({ Barcode }) => Barcode.of_fields(checkText(kind), json, optionsJson(options)));
  return barcodeOf(engine, made);
}

function barcodeOf(engine: Engine, made: glue.Barcode): Barcode {
  return {
    ...(JSON.parse(made.facts()) as Barcode),
    toSvg: (style) => engine.run(() => made.svg(optionsJson(style))),
    toPng: (style) => engine.run(() => made.png(optionsJson(style)) as Bytes),
    toPdf: (style) => engine.run(() => made.pdf(optionsJson(style)) as Bytes),
    toPixels: (style) => engine.run(() => rgbaOf(made.pixels(optionsJson(style)))),
    toText: (style) => engine.run(() => made.text(optionsJson(style))),
    warnings: (style) => engine.run(() => made.warnings(optionsJson(style))),
    free: () => made.free(),
  };
}

/** The bytes that a symbol holds: of the version given, or else the largest. */
export async function capacity(
  options?: Pick<EncodeOptions, "mode" | "ecLevel" | "version">,
): Promise<number> {
  return (await Engine.current()).run((instance) => instance.capacity(optionsJson(options)));
}
