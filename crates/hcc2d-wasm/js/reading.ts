import type { wasm_bindgen as glue } from "../generated/glue.js";
import { bytesOf, optionsJson } from "./arguments.ts";
import { Engine } from "./engine.ts";
import { Hcc2dError } from "./error.ts";
import { documentFormatOf, hasMoreThanBrowsersShow } from "./formats.ts";
import { core, files, type Loader } from "./load.ts";
import type { ReadOptions } from "./options.ts";
import { openInBrowser, pixelsOf, planesOf, type Source } from "./pixels.ts";
import { parseReport, reportOf, shortfalls } from "./report.ts";
import type { Decoded, FrameReport, PictureReport } from "./results.ts";

/** The limit is low because a file is held in memory twice, beside its pixels. */
const MAX_FILE_BYTES = 256 << 20;

/**
 * Every symbol, in reading order. A picture that holds none gives an empty list.
 *
 * It throws if a page cannot be opened or the search was cut short. The error has the `symbols` that were read.
 */
export async function decode(source: Source, options?: ReadOptions): Promise<Decoded[]> {
  const report = await inspect(source, options);
  const shortfall = shortfalls.get(report);
  if (!shortfall) return report.symbols;
  const error = new Hcc2dError(shortfall.kind, shortfall.message, shortfall.help);
  error.symbols = report.symbols;
  throw error;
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

/** The name that each reader gives its next picture in a table, while it makes one. */
const listedAs = new WeakMap<Reader, string>();

/** The table of `hcc2d decode --csv`: a row for each symbol, read or only seen, and for each page with none. */
export async function listAsCsv(sources: Iterable<Source>, options?: ReadOptions): Promise<string> {
  const reader = await Reader.create(options);
  let table = (await Engine.current()).run((instance) => instance.csv_header());
  try {
    for (const source of sources) {
      listedAs.set(reader, source instanceof File ? source.name : "");
      const report: PictureReport & { csv?: string } = await reader.inspect(source);
      // A file that never reached the module has no rows.
      if (report.csv === undefined) throwIfBad(report);
      table += report.csv ?? "";
    }
    return table;
  } finally {
    reader.free();
  }
}

/** An object in the module. It is made again in a new instance if its own has crashed or grown too large. */
class Resident<T extends { free(): void }> {
  readonly #make: (engine: Engine) => T;
  readonly #loader: Loader;
  #home: { engine: Engine; object: T } | undefined;

  constructor(make: (engine: Engine) => T, loader = core) {
    [this.#make, this.#loader] = [make, loader];
  }

  async use<R>(call: (object: T) => R): Promise<R> {
    if (!this.#home || this.#home.engine.isSpoilt) {
      const engine = await Engine.current(this.#loader);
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
  /** In a browser, for the files that it does not open. */
  readonly #opener: Resident<glue.Reader>;

  readonly #options: ReadOptions | undefined;

  private constructor(options: ReadOptions | undefined) {
    const json = optionsJson(options);
    const make = (engine: Engine): glue.Reader => engine.run((instance) => new instance.Reader(json));
    this.#options = options;
    [this.#resident, this.#opener] = [new Resident(make), new Resident(make, files)];
  }

  static async create(options?: ReadOptions): Promise<Reader> {
    const reader = new Reader(options);
    return reader.#resident.use(() => reader);
  }

  /**
   * Opens what the command line does, except videos. AVIF opens only in a browser. A bad file's error is in its
   * report. `ofFile` holds for this file alone.
   */
  async inspect(source: Source, ofFile?: Pick<ReadOptions, "pages" | "passphrase">): Promise<PictureReport> {
    const size = source instanceof Blob ? source.size : bytesOf(source)?.length;
    if (size === undefined) return this.#readPixels(source);
    try {
      return await this.#readFile(source, size, optionsJson({ ...this.#options, ...ofFile }));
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
    this.#opener.free();
  }

  #prepared(reader: glue.Reader): glue.Reader {
    const name = listedAs.get(this);
    if (name !== undefined) reader.list_next_as(name);
    return reader;
  }

  async #readFile(source: Source, size: number, options: string): Promise<PictureReport> {
    if (size > MAX_FILE_BYTES) {
      throw new Hcc2dError("over_limit", `the file is larger than the limit of ${MAX_FILE_BYTES >> 20} MiB`);
    }
    const readWith = async (resident: Resident<glue.Reader>): Promise<PictureReport> => {
      const bytes = bytesOf(source) ?? new Uint8Array(await (source as Blob).arrayBuffer());
      return parseReport(await resident.use((reader) => this.#prepared(reader).file(bytes, options)));
    };
    if ((await Engine.current()).opensFiles) return readWith(this.#resident);

    const file = new Blob([source as BlobPart]);
    const format = await documentFormatOf(file);
    const inBrowser = (): Promise<PictureReport | Hcc2dError> =>
      openInBrowser(file).then(
        (opened) => this.#readPixels(opened).finally(() => opened.close()),
        (error: Hcc2dError) => error,
      );
    const first = format || (await hasMoreThanBrowsersShow(file)) ? undefined : await inBrowser();
    if (first && !(first instanceof Hcc2dError)) return first;
    if (first && size === 0) throw first;
    // The second module also reads what is left of a damaged file, and can name more formats.
    return readWith(this.#opener).catch(async (cause: unknown) => {
      if (!(cause instanceof Hcc2dError && cause.kind === "unavailable")) throw cause;
      const message = `${format ?? "reading all of it"} needs a further download, which failed`;
      const missing = new Hcc2dError("unavailable", message, cause.help, { cause });
      const part = first ?? (format ? missing : await inBrowser());
      if (part instanceof Hcc2dError) throw part;
      shortfalls.set(part, missing);
      return Object.assign(part, { cutShort: true, cut_short: true });
    });
  }

  async #readPixels(source: unknown): Promise<PictureReport> {
    const pixels = pixelsOf(source);
    const { data, width, height, format } = pixels;
    return parseReport(
      await this.#resident.use((reader) => this.#prepared(reader).pixels(data, width, height, format)),
      pixels,
    );
  }
}

/** Reads the frames of one camera or video. Each starts from the one before, and poor frames are averaged. */
export class Scanner {
  readonly #resident: Resident<glue.Scanner>;

  private constructor(options: string) {
    this.#resident = new Resident((engine) => engine.run((instance) => new instance.Scanner(options)));
  }

  static async create(options?: ReadOptions): Promise<Scanner> {
    const scanner = new Scanner(optionsJson(options));
    return scanner.#resident.use(() => scanner);
  }

  /** Says that the camera took frames for which there was no time. The scanner then saves work for a while. */
  async noteSkippedFrames(): Promise<void> {
    await this.#resident.use((scanner) => scanner.note_skipped_frames());
  }

  /**
   * Makes this scanner number `index`, from 0, of `count` that get the same frames in workers of their own.
   * Of the large symbols in view, as on a sender's screen, each then reads only its part.
   */
  async share(index: number, count: number): Promise<void> {
    await this.#resident.use((scanner) => scanner.set_share(index, count));
  }

  /** How the scan has gone, for a bug report: rates, counts and causes of failure. It holds no payload. */
  async logbook(): Promise<Record<string, unknown>> {
    return JSON.parse(await this.#resident.use((scanner) => scanner.logbook())) as Record<string, unknown>;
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
