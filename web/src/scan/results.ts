// The list of results, newest first. They stay until they are dismissed.

import { byId, make, makeButton, makeCloseButton } from "../ui/dom.ts";
import { copy, save, shareButtons } from "../ui/handover.ts";
import type { Finding } from "../workers/findings.ts";

/** A sheet can hold thousands of symbols. Past this, the oldest cards go. */
export const MAX_RESULTS = 200;

/** The text as an address, if it is nothing but one that is safe to open. */
function linkOf({ text, shown }: Finding): URL | undefined {
  if (text === null || !/^https?:\/\/\S+$/i.test(text.trim()) || shown.trim() !== text.trim())
    return undefined;
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

function bodyOf(finding: Finding): HTMLElement[] {
  const url = linkOf(finding);
  if (!url) {
    const text = make("p", "payload", finding.shown);
    // A long text scrolls, and the keyboard must be able to do that.
    text.tabIndex = 0;
    return [text];
  }
  const link = make("a", "payload", finding.shown);
  Object.assign(link, { href: url.href, target: "_blank", rel: "noopener noreferrer" });
  // The browser's own spelling of the host unmasks look-alike letters and `bank.example@other.example`.
  return [link, make("p", "note", `Opens ${url.host}`)];
}

function actionsOf({ text, name, content }: Finding): HTMLElement[] {
  const saveIt = (): void => save(name, content);
  if (text === null)
    return [makeButton(`Save ${name}`, saveIt), ...shareButtons({ files: [new File([content], name)] })];
  return [makeButton("Copy", () => void copy(text)), ...shareButtons({ text }), makeButton("Save", saveIt)];
}

export class Results {
  readonly #list = byId("results", HTMLUListElement);
  /** The oldest comes first. */
  readonly #cards = new Map<string, HTMLLIElement>();

  /** Returns how many of `findings` were not in the list. A known one moves to the top. */
  add(findings: Finding[]): number {
    const newCount = findings.filter(({ key }) => !this.#cards.has(key)).length;
    for (const finding of findings.slice(0, MAX_RESULTS).reverse()) {
      const card = this.#cards.get(finding.key) ?? this.#cardOf(finding);
      this.#cards.delete(finding.key);
      this.#cards.set(finding.key, card);
      if (this.#list.firstChild !== card) this.#list.prepend(card);
    }
    for (const key of [...this.#cards.keys()].slice(0, -MAX_RESULTS)) this.#remove(key);
    return newCount;
  }

  #cardOf(finding: Finding): HTMLLIElement {
    const dismiss = makeCloseButton("Dismiss", () => this.#remove(finding.key));
    const head = make("div", "card-head", make("p", "note", finding.label), dismiss);
    return make("li", "card", head, ...bodyOf(finding), make("div", "row", ...actionsOf(finding)));
  }

  #remove(key: string): void {
    this.#cards.get(key)?.remove();
    this.#cards.delete(key);
  }
}
