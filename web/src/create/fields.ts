// The choice of what a symbol holds, and the fields of that kind.

import { byId, make } from "../ui/dom.ts";
import { fieldName, KIND_NAMES } from "../ui/kinds.ts";
import { type Input, KINDS } from "./kinds.ts";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

function makeControl(input: Input): Control {
  if (Array.isArray(input)) return make("select", "", ...input.map((choice) => new Option(choice)));
  if (input === "lines") return make("textarea");
  // The types `number` and `email` would change what was typed: a minus sign, a comma, or the ß of a domain.
  const kind = input === "moment" ? { type: "datetime-local" } : { inputMode: input };
  // A keyboard must not correct a password, and a browser must not keep one.
  return Object.assign(make("input"), kind, {
    spellcheck: false,
    autocapitalize: "off",
    autocomplete: "off",
  });
}

export class KindFields {
  readonly #kind = byId("create-kind", HTMLSelectElement);
  /** Each kind keeps its own controls, so that switching to another kind loses nothing. */
  readonly #controlsOfKinds = new Map<string, [string, Control][]>();
  readonly #fault = Object.assign(make("p", "problem"), { id: "field-fault" });

  constructor(onKind: () => void) {
    for (const [kind, fields] of Object.entries(KINDS)) {
      const controls = Object.entries(fields ?? {});
      this.#controlsOfKinds.set(
        kind,
        controls.map(([name, input]) => [name, makeControl(input)]),
      );
      this.#kind.append(new Option(KIND_NAMES[kind], kind));
    }
    this.#kind.addEventListener("input", () => {
      this.#show();
      onKind();
    });
  }

  get kind(): string {
    return this.#kind.value;
  }

  get isPlain(): boolean {
    return this.#controls.length === 0;
  }

  get isUntouched(): boolean {
    return this.#controls.every(([, control]) => control instanceof HTMLSelectElement || !control.value);
  }

  get content(): { kind: string; fields: Record<string, string> } {
    const fields = Object.fromEntries(this.#controls.map(([name, control]) => [name, control.value]));
    // The list of ways to secure a network always shows one, but a network without a password is open.
    if (this.#kind.value === "wifi" && !fields.password) delete fields.security;
    return { kind: this.#kind.value, fields };
  }

  /** The name of a date that is only partly filled in. The browser gives no value for it. */
  get halfFilled(): string | undefined {
    return this.#controls.find(([, control]) => control.validity.badInput)?.[0];
  }

  /**
   * Marks a field as wrong and says why below it, as the symbol may be off the screen. Without a field, it
   * clears the mark.
   */
  showFault(field?: string, text = ""): void {
    this.#fault.remove();
    this.#fault.textContent = text;
    for (const [name, control] of this.#controls) {
      control.ariaInvalid = name === field ? "true" : null;
      control.removeAttribute("aria-describedby");
      if (name !== field) continue;
      control.setAttribute("aria-describedby", this.#fault.id);
      control.parentElement?.after(this.#fault);
    }
  }

  choosePlain(): void {
    this.#kind.value = "text";
    this.#show();
  }

  get #controls(): [string, Control][] {
    return this.#controlsOfKinds.get(this.#kind.value) ?? [];
  }

  #show(): void {
    const labels = this.#controls.map(([name, control]) => make("label", "", fieldName(name), control));
    byId("create-fields", HTMLElement).replaceChildren(...labels);
    byId("create-fields", HTMLElement).hidden = this.isPlain;
    byId("create-plain", HTMLElement).hidden = !this.isPlain;
  }
}
