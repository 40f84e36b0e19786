// The list of results, newest first. They stay until they are dismissed.

import { byId, removeCard } from "../ui/dom.ts";
import { coalesced } from "../ui/latest.ts";
import { toast } from "../ui/toast.ts";
import type { Finding } from "../workers/findings.ts";
import { keepResults, keepsResults, keptResults, stopKeepingResults } from "./kept.ts";
import { makeResultCard } from "./result-card.ts";

/** A sheet can hold thousands of symbols. Past this, the oldest cards go. */
export const MAX_RESULTS = 200;

export class Results {
  readonly #list = byId("results", HTMLUListElement);
  readonly #keeps = byId("keep-results", HTMLInputElement);
  /** The oldest comes first. */
  readonly #cards = new Map<string, { finding: Finding; card: HTMLLIElement }>();
  readonly #store = coalesced(() => this.#storeNow());
  readonly #restored: Promise<unknown>;

  constructor() {
    this.#keeps.checked = keepsResults();
    this.#keeps.addEventListener("change", this.#store);
    byId("clear-results", HTMLButtonElement).addEventListener("click", () => {
      byId("results-title", HTMLElement).focus();
      for (const key of [...this.#cards.keys()]) this.#remove(key);
    });
    const kept = this.#keeps.checked ? keptResults() : Promise.resolve([]);
    this.#restored = kept.then((findings) => this.add(findings.reverse())).catch(() => undefined);
  }

  /** Returns how many of `findings` were not in the list. A known one moves to the top. */
  add(findings: Finding[]): number {
    const newCount = findings.filter(({ key }) => !this.#cards.has(key)).length;
    for (const finding of findings.slice(0, MAX_RESULTS).reverse()) {
      const { key } = finding;
      const card = this.#cards.get(key)?.card ?? makeResultCard(finding, () => this.#remove(key));
      this.#cards.delete(key);
      this.#cards.set(key, { finding, card });
      if (this.#list.firstChild !== card) this.#list.prepend(card);
    }
    for (const key of [...this.#cards.keys()].slice(0, -MAX_RESULTS)) this.#remove(key);
    if (newCount > 0 && this.#keeps.checked) this.#store();
    return newCount;
  }

  #remove(key: string): void {
    const card = this.#cards.get(key)?.card;
    if (card) removeCard(card);
    this.#cards.delete(key);
    if (this.#keeps.checked) this.#store();
  }

  async #storeNow(): Promise<void> {
    // Or a quick scan would replace what is still to be brought back.
    await this.#restored;
    try {
      if (this.#keeps.checked) await keepResults([...this.#cards.values()].map(({ finding }) => finding));
      else await stopKeepingResults();
    } catch {
      this.#keeps.checked = false;
      toast("This browser does not let the app keep results.");
    }
  }
}
