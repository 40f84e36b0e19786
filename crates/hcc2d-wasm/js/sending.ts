// A file as a series of symbols. Each holds a shard: a piece of the file, or parity that stands in for any lost piece.

import type { wasm_bindgen as glue } from "../generated/glue.js";
import { bytesOf, checkText, optionsJson } from "./arguments.ts";
import { Engine, rgbaOf } from "./engine.ts";
import { Hcc2dError, wrongType } from "./error.ts";
import type { BackupOptions, DrawOptions, SendOptions } from "./options.ts";
import type { RgbaPixels } from "./pixels.ts";
import type { Bytes } from "./results.ts";

type NamedFile = File | { name: string; content: Uint8Array };

/** The size is checked first, so that a huge file is never read. */
async function contentOf(file: NamedFile, engine: Engine): Promise<Uint8Array> {
  const content = file instanceof Blob ? file : file instanceof Object ? bytesOf(file.content) : undefined;
  if (!content) throw wrongType("a File, or a name and content", file);
  const size = content instanceof Blob ? content.size : content.length;
  engine.run((instance) => instance.check_sending(size));
  return content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content;
}

/** One transfer at each speed that it can change to without losing what was received. */
export interface Ladder {
  /** The slowest comes first. Take their screens with `screenAfter`, and count the symbols across all steps. */
  steps: { sender: Sender; description: string }[];
  /** The step that the transfer starts on. */
  start: number;
}

export class Sender {
  /** The screens in one pass. */
  readonly screenCount: number;
  /** The fewest screens that restore the file. */
  readonly neededScreens: number;
  /** How often to change the screen. */
  readonly screensPerSecond: number;
  readonly symbolsPerScreen: number;
  /** What the person sending should know. */
  readonly warnings: string[];
  readonly #engine: Engine;
  readonly #sender: glue.Sender;

  private constructor(engine: Engine, sender: glue.Sender) {
    [this.#engine, this.#sender] = [engine, sender];
    this.screenCount = sender.screen_count();
    this.neededScreens = sender.needed_screens();
    this.screensPerSecond = sender.screens_per_second();
    this.symbolsPerScreen = sender.symbols_per_screen();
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
    return this.screenAfter(number * this.symbolsPerScreen, options);
  }

  /** The next screen, once this many symbols have been shown at any speeds. */
  screenAfter(symbols: number, options?: DrawOptions): RgbaPixels {
    if (!Number.isInteger(symbols) || symbols < 0)
      throw new Hcc2dError("invalid", `there is no screen after ${symbols} symbols`);
    return this.#engine.run(() => rgbaOf(this.#sender.screen_after(symbols, optionsJson(options))));
  }

  /** If the transfer takes minutes, a phrase that says how long the faster speeds would take. */
  fasterSpeeds(screenSize?: SendOptions["screenSize"]): string | null {
    return this.#engine.run(() => this.#sender.faster_speeds(optionsJson({ screenSize }))) ?? null;
  }

  /** The speeds to step through while it plays. Free each step's sender as you do this one. */
  ladder(screenSize?: SendOptions["screenSize"]): Ladder {
    const ladder = this.#engine.run(() => this.#sender.ladder(optionsJson({ screenSize })));
    const steps = ladder.descriptions().flatMap((description, step) => {
      const own = ladder.sender(step);
      return own ? [{ sender: new Sender(this.#engine, own), description }] : [];
    });
    const start = ladder.start();
    ladder.free();
    return { steps, start };
  }

  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void {
    this.#sender.free();
  }
}

/** A file laid out on sheets of paper. A `Receiver` restores it from pictures of them. */
export interface Backup {
  readonly sheets: number;
  /** Any sheets of this number restore the file. */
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

/**
 * For a caller who encrypts a file with an age library before sending it. Throws if the file would then be too
 * large, or if the passphrase is one that might never open it again.
 */
export async function checkEncryption(size: number, passphrase: string): Promise<void> {
  (await Engine.current()).run((instance) => instance.check_sending(size, checkText(passphrase)));
}
