// The list of transfers. There is no mode to enter: a card appears with the first shard.

import type { Bytes } from "hcc2d";

import { byId } from "../ui/dom.ts";
import { toast } from "../ui/toast.ts";
import { ScreenWaker } from "../ui/wake.ts";
import type { Update } from "../workers/receiving.ts";
import { worker } from "../workers/start.ts";
import { TransferCard } from "./card.ts";
import { askForLastingStorage, hasStoredShards } from "../workers/store.ts";

/** The screen stays on for this long after the latest shard. */
const AWAKE_MILLISECONDS = 30_000;

export class Transfers {
  readonly #list = byId("transfers", HTMLUListElement);
  readonly #cards = new Map<string, TransferCard>();
  readonly #waker = new ScreenWaker();
  #sleepTimer: number | undefined;
  #resumed: Promise<void> | undefined;

  /** Brings back the transfers of an earlier visit. */
  async resume(): Promise<void> {
    if (await hasStoredShards()) await this.#resumeOnce();
  }

  async take(shards: Bytes[]): Promise<void> {
    if (shards.length === 0) return;
    this.#waker.isOn = true;
    clearTimeout(this.#sleepTimer);
    this.#sleepTimer = setTimeout(() => (this.#waker.isOn = false), AWAKE_MILLISECONDS);
    await this.#resumeOnce();
    const [known, update] = [this.#cards.size, await (await worker("receiver")).take(shards, performance.now())];
    this.#show(update);
    if (this.#cards.size > known) askForLastingStorage();
    for (const { name } of update.files) toast(`Received ${name}`);
  }

  #resumeOnce(): Promise<void> {
    return (this.#resumed ??= worker("receiver").then(async (receiver) =>
      this.#show(await receiver.resume()),
    ));
  }

  #show({ open, files }: Update): void {
    for (const file of files) this.#card(file.transferId, file.name).showFile(file);
    for (const progress of open) {
      const card = this.#card(progress.transferId, progress.fileName);
      if (!card.isComplete) card.showProgress(progress);
    }
  }

  #card(transferId: string, name: string): TransferCard {
    const known = this.#cards.get(transferId);
    if (known) return known;
    const card = new TransferCard(name, () => {
      card.element.remove();
      this.#cards.delete(transferId);
      void worker("receiver").then((receiver) => receiver.discard(transferId));
    });
    this.#cards.set(transferId, card);
    this.#list.prepend(card.element);
    return card;
  }
}
