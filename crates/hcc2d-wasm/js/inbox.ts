// Receiving under the rules of `hcc2d receive`, with shards that outlive the page.

import type { wasm_bindgen as glue } from "../generated/glue.js";
import { bytesOf, checkText } from "./arguments.ts";
import { Engine } from "./engine.ts";
import type { ErrorKind } from "./error.ts";
import { parseWithBothNames } from "./names.ts";
import type { Progress } from "./progress.ts";
import { takeInto, withContent } from "./receipt.ts";
import type { Bytes } from "./results.ts";

/** A file that is whole. Its name is a stranger's: see `safeName`. */
export interface WholeFile {
  status: "saved";
  transferId: string;
  fileName: string;
  content: Bytes;
  /** The checksum that a backup's sheets show. */
  sha256: string;
  /** When the file was sent or printed, if its sender said. */
  sent: string | null;
  /** Whether it is NAME.age, which a passphrase opens. */
  encrypted: boolean;
  /** Whether the store has all its shards, so that a later inbox gives it again. */
  isKept: boolean;
}

/** A warning may still be resolved later. The message has a stranger's file name in it: see `printable`. */
export interface Trouble {
  status: "warning" | "failed";
  transferId: string | null;
  fileName: string | null;
  error: string;
  errorKind: ErrorKind;
  help: string | null;
}

export type Notice = WholeFile | Trouble;

/** Whether a file has come and nothing wanted is missing, and otherwise what is missing. */
export interface Verdict {
  isSuccess: boolean;
  troubles: Trouble[];
}

export interface KeptShard {
  transferId: string;
  shard: Bytes;
}

/** Where an `Inbox` keeps shards between visits. Each call must take effect after the one before it. */
export interface ShardStore {
  /** All that was kept, in any order. */
  kept(): Promise<Uint8Array[]>;
  /** If this fails, the inbox warns and goes on. */
  keep(shards: KeptShard[]): Promise<void>;
  release(transferId: string): Promise<void>;
}

export interface InboxOptions {
  store?: ShardStore;
  /** The default is 64 MiB. */
  maxFileBytes?: number;
}

/**
 * Puts files together, and tells all that goes wrong on the way.
 *
 * A page cannot tell whether a download succeeded, so a file's shards stay in the store until it is discarded.
 */
export class Inbox {
  readonly #engine: Engine;
  readonly #inbox: glue.Inbox;
  readonly #store: ShardStore | undefined;
  #resumed: Promise<Notice[]> | undefined;

  private constructor(engine: Engine, { store, maxFileBytes }: InboxOptions) {
    [this.#engine, this.#store] = [engine, store];
    this.#inbox = engine.run((instance) => new instance.Inbox(store !== undefined, maxFileBytes));
  }

  static async create(options: InboxOptions = {}): Promise<Inbox> {
    return new Inbox(await Engine.current(), options);
  }

  /** Goes on from the store's shards. The first `take` does that by itself. */
  async resume(): Promise<Notice[]> {
    // Each notice is given once, to whoever asks first.
    return (await this.#loadOnce()).splice(0);
  }

  /** Takes the `bytes` of symbols. With a `time`, in milliseconds on any steady clock, progress has a rate. */
  async take(payloads: Uint8Array[], time?: number): Promise<Notice[]> {
    const [notices, work]: [Notice[], Work] = [await this.resume(), { keep: [], release: [] }];
    for (const payload of payloads) {
      notices.push(...this.#engine.run(() => takeInto(this.#inbox, payload, time)).notices);
      this.#collect(work, payload);
    }
    return this.#carryOut(work, notices);
  }

  /** The unfinished transfers, starting with the one that last got a shard. */
  progress(time?: number): Progress[] {
    return parseWithBothNames(this.#engine.run(() => this.#inbox.progress(time && time / 1000)));
  }

  /** Throws a transfer away. Its sender may still be in view, so it is ignored until `welcomeDiscarded`. */
  async discard(transferId: string): Promise<void> {
    await this.#loadOnce();
    this.#engine.run(() => this.#inbox.discard(checkText(transferId)));
    await this.#carryOut(this.#collect({ keep: [], release: [] }), []);
  }

  welcomeDiscarded(): void {
    this.#engine.run(() => this.#inbox.welcome_discarded());
  }

  /** Says how it went, once there is nothing more to read. */
  async finish(): Promise<Verdict> {
    await this.#loadOnce();
    const json = this.#engine.run(() => this.#inbox.finish());
    const { isSuccess, notices } = parseWithBothNames<{ isSuccess: boolean; notices: Notice[] }>(json);
    return { isSuccess, troubles: notices.filter((notice) => notice.status !== "saved") };
  }

  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void {
    this.#inbox.free();
  }

  #loadOnce(): Promise<Notice[]> {
    return (this.#resumed ??= this.#load());
  }

  async #load(): Promise<Notice[]> {
    const kept = (await this.#store?.kept()) ?? [];
    const notices = this.#engine.run(() => {
      for (const payload of kept) this.#inbox.add_kept(payload);
      return withContent(this.#inbox, parseWithBothNames(this.#inbox.resume()));
    });
    return this.#carryOut(this.#collect({ keep: [], release: [] }), notices);
  }

  /**
   * Adds the module's requests for the store to `work`. A request to keep refers to the `payload` that was just taken.
   */
  #collect(work: Work, payload = new Uint8Array() as Uint8Array): Work {
    for (const [order, transferId] of JSON.parse(this.#inbox.orders()) as [string, string][]) {
      if (order === "keep") {
        work.keep.push({ transferId, shard: new Uint8Array(bytesOf(payload) ?? []) });
      } else {
        work.keep = work.keep.filter((shard) => shard.transferId !== transferId);
        work.release.push(transferId);
      }
    }
    return work;
  }

  async #carryOut({ keep, release }: Work, notices: Notice[]): Promise<Notice[]> {
    // A shard that could not be released does no harm.
    const released = release.map((id) => this.#store?.release(id).catch(() => undefined));
    try {
      if (keep.length > 0) await this.#store?.keep(keep);
    } catch (cause) {
      const reason = cause instanceof Error ? cause.message : String(cause);
      for (const id of new Set(keep.map((shard) => shard.transferId)))
        notices.push(...parseWithBothNames<Notice[]>(this.#inbox.note_unkept(id, reason)));
    }
    for (const release of released) await release;
    const isKept = (file: WholeFile): boolean => this.#inbox.is_kept(file.transferId);
    return notices.map((own) => (own.status === "saved" ? { ...own, isKept: isKept(own) } : own));
  }
}

/** What the store has to do. Releasing comes first. */
interface Work {
  keep: KeptShard[];
  release: string[];
}
