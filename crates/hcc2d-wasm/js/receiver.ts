// Files from shards, one payload at a time and in memory.

import type { wasm_bindgen as glue } from "../generated/glue.js";
import { checkText } from "./arguments.ts";
import { Engine } from "./engine.ts";
import type { Trouble } from "./inbox.ts";
import { takeInto } from "./receipt.ts";
import { parseWithBothNames } from "./names.ts";
import type { Progress } from "./progress.ts";
import type { Bytes } from "./results.ts";

/** What a payload did for a `Receiver`. The file's name is a stranger's: see `safeName`. */
export type Arrival =
  | {
      kind: "not_a_shard" | "unneeded";
      transferId: string | null;
      /** @deprecated Use `transferId`. */
      transfer_id: string | null;
      /** Troubles to show to the user, such as a failed checksum or a transfer that is too large. */
      troubles: Trouble[];
    }
  | {
      kind: "needed";
      transferId: string;
      /** @deprecated Use `transferId`. */
      transfer_id: string;
      troubles: Trouble[];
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
      troubles: Trouble[];
    };

/** Puts files together from shards, in any order and from any number of senders. An `Inbox` also resumes. */
export class Receiver {
  readonly #engine: Engine;
  readonly #inbox: glue.Inbox;

  private constructor(engine: Engine) {
    this.#engine = engine;
    this.#inbox = engine.run((instance) => new instance.Inbox(false));
  }

  static async create(): Promise<Receiver> {
    return new Receiver(await Engine.current());
  }

  /** Takes a symbol's `bytes`. With a `time`, in milliseconds on any steady clock, progress has a rate. */
  take(payload: Uint8Array, time?: number): Arrival {
    const receipt = this.#engine.run(() => takeInto(this.#inbox, payload, time));
    const { isOfTransfer, isNeeded, transferId, sent, notices } = receipt;
    const troubles = notices.filter((notice) => notice.status !== "saved");
    const facts = { transferId, transfer_id: transferId, sent, troubles };
    const whole = notices.find((notice) => notice.status === "saved");
    const kind = whole ? "complete" : isNeeded ? "needed" : isOfTransfer ? "unneeded" : "not_a_shard";
    const file = whole && { file: { name: whole.fileName, content: whole.content }, sha256: whole.sha256 };
    return { kind, ...facts, ...file } as Arrival;
  }

  /** The unfinished transfers, starting with the one that last got a shard. */
  progress(time?: number): Progress[] {
    return parseWithBothNames(this.#engine.run(() => this.#inbox.progress(time && time / 1000)));
  }

  /** Drops a transfer, finished or not, so that its next shard starts it afresh. */
  forget(transferId: string): void {
    this.#engine.run(() => {
      this.#inbox.discard(checkText(transferId));
      this.#inbox.welcome_discarded();
    });
  }

  /** Gives the memory back now. Otherwise the garbage collector does. */
  free(): void {
    this.#inbox.free();
  }
}
