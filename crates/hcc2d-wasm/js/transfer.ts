// A file as a run of symbols. Each holds a shard: a piece of the file, or parity that stands in for any lost piece.

import type { wasm_bindgen as glue } from "../generated/glue.js";
import { bytesOf, checkText, optionsJson } from "./arguments.ts";
import { Engine, rgbaOf } from "./engine.ts";
import { Hcc2dError, wrongType } from "./error.ts";
import { parseWithBothNames } from "./names.ts";
import type { BackupOptions, DrawOptions, SendOptions } from "./options.ts";
import type { RgbaPixels } from "./pixels.ts";
import type { Bytes } from "./results.ts";

type NamedFile = File | { name: string; content: Uint8Array };

/** What a payload did for a `Receiver`. The file's name is a stranger's: see `safeName`. */
export type Arrival =
  | {
      kind: "not_a_shard" | "unneeded";
      transferId: string | null;
      /** @deprecated Use `transferId`. */
      transfer_id: string | null;
    }
  | {
      kind: "needed";
      transferId: string;
      /** @deprecated Use `transferId`. */
      transfer_id: string;
    }
  | {
      kind: "complete";
      transferId: string;
      /** @deprecated Use `transferId`. */
      transfer_id: string;
      file: { name: string; content: Bytes };
      /** The checksum that a backup's sheets show. */
      sha256: string;
      /** When the file was sent or printed, if its sender said. */
      sent: string | null;
    };

export interface Progress {
  transferId: string;
  /** @deprecated Use `transferId`. */
  transfer_id: string;
  fileName: string;
  /** @deprecated Use `fileName`. */
  file_name: string;
  fileSize: number;
  /** @deprecated Use `fileSize`. */
  file_size: number;
  /** Shards that count towards the file, and shards still needed. */
  received: number;
  missing: number;
  bytesPerSecond: number | null;
  /** @deprecated Use `bytesPerSecond`. */
  bytes_per_second: number | null;
  secondsLeft: number | null;
  /** @deprecated Use `secondsLeft`. */
  seconds_left: number | null;
  /** For a paper backup: which sheets to scan again. */
  sheetsWanted: string | null;
  /** @deprecated Use `sheetsWanted`. */
  sheets_wanted: string | null;
  /** When the file was sent or printed, if its sender said. */
  sent: string | null;
  /** Set if a file of this name has been received, and this one may be a later version. See `printable`. */
  warning: string | null;
}

/** The size is checked first, so that a huge file is never read. */
async function contentOf(file: NamedFile, engine: Engine): Promise<Uint8Array> {
  const content = file instanceof Blob ? file : file instanceof Object ? bytesOf(file.content) : undefined;
  if (!content) throw wrongType("a File, or a name and content", file);
  const size = content instanceof Blob ? content.size : content.length;
  const limit = engine.run((instance) => instance.max_file_bytes());
  if (size > limit)
    throw new Hcc2dError("over_limit", `the file is larger than the limit of ${limit >> 20} MiB`);
  return content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content;
}

export class Sender {
  /** The screens in one pass. */
  readonly screenCount: number;
  /** The fewest screens that restore the file. */
  readonly neededScreens: number;
  /** What the person sending should know. */
  readonly warnings: string[];
  readonly #engine: Engine;
  readonly #sender: glue.Sender;

  private constructor(engine: Engine, sender: glue.Sender) {
    [this.#engine, this.#sender] = [engine, sender];
    this.screenCount = sender.screen_count();
    this.neededScreens = sender.needed_screens();
    this.warnings = sender.warnings();
  }

  static async create(file: NamedFile, options?: SendOptions): Promise<Sender> {
    const engine = await Engine.current();
    const [content, name] = [await contentOf(file, engine), checkText(file.name)];
    const [json, now] = [optionsJson(options), Date.now() / 1000];
    return new Sender(
      engine,
      engine.run((instance) => new instance.Sender(name, content, json, now)),
    );
  }

  /** The screen to show as number `number`, from 0. Go on counting after the first pass. */
  screen(number: number, options?: DrawOptions): RgbaPixels {
    if (!Number.isInteger(number) || number < 0)
      throw new Hcc2dError("invalid", `there is no screen ${number}`);
    return this.#engine.run(() => rgbaOf(this.#sender.screen(number, optionsJson(options))));
  }

  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void {
    this.#sender.free();
  }
}

/** A file laid out on sheets of paper. A `Receiver` restores it from pictures of them. */
export interface Backup {
  readonly sheets: number;
  /** Any this many restore the file. */
  readonly neededSheets: number;
  /** Whether the sheets are lost on a black printer, or in a grey scan. */
  readonly needsColor: boolean;
  readonly warnings: string[];
  toPdf(): Bytes;
  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void;
}

export async function backUp(file: NamedFile, options?: BackupOptions): Promise<Backup> {
  const engine = await Engine.current();
  const [content, name] = [await contentOf(file, engine), checkText(file.name)];
  const made = engine.run(
    (instance) => new instance.Backup(name, content, optionsJson(options), Date.now() / 1000),
  );
  return {
    sheets: made.sheets(),
    neededSheets: made.needed_sheets(),
    needsColor: made.needs_color(),
    warnings: made.warnings(),
    toPdf: () => engine.run(() => made.pdf() as Bytes),
    free: () => made.free(),
  };
}

/** Puts files together from shards, in any order and from any number of senders. */
export class Receiver {
  readonly #engine: Engine;
  readonly #receiver: glue.Receiver;

  private constructor(engine: Engine) {
    this.#engine = engine;
    this.#receiver = engine.run((instance) => new instance.Receiver());
  }

  static async create(): Promise<Receiver> {
    return new Receiver(await Engine.current());
  }

  /** Takes a symbol's `bytes`. With a `time`, in milliseconds on any steady clock, progress has a rate. */
  take(payload: Uint8Array, time?: number): Arrival {
    const bytes = bytesOf(payload);
    if (!bytes) throw wrongType("a symbol's bytes", payload);
    return this.#engine.run(() => {
      const arrival = parseWithBothNames<Arrival>(this.#receiver.take(bytes, time && time / 1000));
      if (arrival.kind === "complete") {
        arrival.file = {
          name: this.#receiver.completed_name(),
          content: this.#receiver.take_completed() as Bytes,
        };
      }
      return arrival;
    });
  }

  /** The unfinished transfers, starting with the one that last got a shard. */
  progress(time?: number): Progress[] {
    return parseWithBothNames(this.#engine.run(() => this.#receiver.progress(time && time / 1000)));
  }

  /** Drops a transfer, finished or not, so that its next shard starts it afresh. */
  forget(transferId: string): void {
    this.#engine.run(() => this.#receiver.forget(checkText(transferId)));
  }

  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void {
    this.#receiver.free();
  }
}
