import type { wasm_bindgen as glue } from "../generated/glue.js";
import { bytesOf, optionsJson } from "./arguments.ts";
import { Engine } from "./engine.ts";
import { Hcc2dError } from "./error.ts";
import type { ReadOptions } from "./options.ts";
import { openInBrowser, pixelsOf, planesOf, type Source } from "./pixels.ts";
import { parseReport, reportOf } from "./report.ts";
import type { Decoded, FrameReport, PictureReport } from "./results.ts";

/** The file is held twice, beside its pixels. */
const MAX_FILE_BYTES = 256 << 20;

/** Every symbol that can be read, in reading order. A picture that holds none gives an empty list. */
export async function decode(source: Source, options?: ReadOptions): Promise<Decoded[]> {
  const report = await inspect(source, options);
  throwIfBad(report);
  return report.symbols;
}

function throwIfBad({ error, errorKind, help }: PictureReport): void {
  if (error && errorKind && errorKind !== "nothing_found") throw new Hcc2dError(errorKind, error, help);
}

/** The whole report: also the symbols that could not be read, advice, and the error of a bad file. */
export async function inspect(source: Source, options?: ReadOptions): Promise<PictureReport> {
  const reader = await Reader.create(options);
  try {
    return await reader.inspect(source);
  } finally {
    reader.free();
  }
}

/** An object in the module. It is made again in a new instance if its own has been spoilt. */
class Resident<T extends { free(): void }> {
  readonly #make: (engine: Engine) => T;
  #home: { engine: Engine; object: T } | undefined;

  constructor(make: (engine: Engine) => T) {
    this.#make = make;
  }

  async use<R>(call: (object: T) => R): Promise<R> {
    if (!this.#home || this.#home.engine.isSpoilt) {
      const engine = await Engine.current();
      if (this.#home?.engine !== engine) this.#home = { engine, object: this.#make(engine) };
    }
    const { engine, object } = this.#home;
    try {
      return engine.run(() => call(object));
    } finally {
      if (engine.isSpoilt) this.#home = undefined;
    }
  }

  free(): void {
    this.#home?.object.free();
    this.#home = undefined;
  }
}

/** Reads pictures one after another, and joins structured-append sets across them. */
export class Reader {
  readonly #resident: Resident<glue.Reader>;

  private constructor(options: string) {
    this.#resident = new Resident((engine) => engine.run((instance) => new instance.Reader(options)));
  }

  static async create(options?: ReadOptions): Promise<Reader> {
    const reader = new Reader(optionsJson(options));
    return reader.#resident.use(() => reader);
  }

  /** A browser opens whatever it can show, and Node opens JPEG and PNG. A bad file's error is in its report. */
  async inspect(source: Source): Promise<PictureReport> {
    const size = source instanceof Blob ? source.size : bytesOf(source)?.length;
    if (size === undefined) return this.#readPixels(source);
    try {
      return await this.#readFile(source, size);
    } catch (error) {
      if (error instanceof Hcc2dError && error.kind !== "unavailable") return reportOf(error);
      throw error;
    }
  }

  /** @deprecated Use `inspect`, which reports a file that does not open where this throws. */
  async read(source: Source): Promise<PictureReport> {
    const report = await this.inspect(source);
    if (report.symbols.length === 0) throwIfBad(report);
    return report;
  }

  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void {
    this.#resident.free();
  }

  async #readFile(source: Source, size: number): Promise<PictureReport> {
    if (size > MAX_FILE_BYTES) {
      throw new Hcc2dError("over_limit", `the file is larger than the limit of ${MAX_FILE_BYTES >> 20} MiB`);
    }
    if ((await Engine.current()).opensFiles) {
      const bytes = bytesOf(source) ?? new Uint8Array(await (source as Blob).arrayBuffer());
      return parseReport(await this.#resident.use((reader) => reader.file(bytes)));
    }
    const bitmap = await openInBrowser(new Blob([source as BlobPart]));
    return this.#readPixels(bitmap).finally(() => bitmap.close());
  }

  async #readPixels(source: unknown): Promise<PictureReport> {
    const pixels = pixelsOf(source);
    const { data, width, height, format } = pixels;
    return parseReport(await this.#resident.use((reader) => reader.pixels(data, width, height, format)), pixels);
  }
}

/** Reads the frames of one camera or video. Each starts from the one before, and poor frames add up. */
export class Scanner {
  readonly #resident: Resident<glue.Scanner>;

  private constructor(options: string) {
    this.#resident = new Resident((engine) => engine.run((instance) => new instance.Scanner(options)));
  }

  static async create(options?: ReadOptions): Promise<Scanner> {
    const scanner = new Scanner(optionsJson(options));
    return scanner.#resident.use(() => scanner);
  }

  /** `time` is in milliseconds on any steady clock. A symbol is new again once it has been away for a second. */
  async scan(
    frame: Exclude<Source, Blob | ArrayBuffer | Uint8Array>,
    time = performance.now(),
  ): Promise<FrameReport> {
    const isVideo = frame instanceof Object && ("videoWidth" in frame || "codedWidth" in frame);
    const pixels = pixelsOf(isVideo ? ((await planesOf(frame)) ?? frame) : frame);
    const { data, width, height, format } = pixels;
    const json = await this.#resident.use((scanner) =>
      scanner.scan(data, width, height, format, time / 1000),
    );
    return parseReport(json, pixels);
  }

  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void {
    this.#resident.free();
  }
}
