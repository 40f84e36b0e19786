// The choice of what a symbol holds, and the fields of that kind.

import { byId, make } from "../ui/dom.ts";
import { fieldName, KIND_NAMES } from "../ui/kinds.ts";
import { KINDS } from "./kinds.ts";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

const DEGREES: Partial<Record<string, number>> = { latitude: 90, longitude: 180 };

function makeControl(name: string, type: string | string[]): Control {
  if (Array.isArray(type)) return make("select", "", ...type.map((choice) => new Option(choice)));
  if (type === "textarea") return make("textarea");
  const [input, most] = [make("input"), DEGREES[name]];
  // A keyboard must not correct a password, and a browser must not keep one.
  Object.assign(input, { type, spellcheck: false, autocapitalize: "off", autocomplete: "off" });
  return most ? Object.assign(input, { step: "any", min: -most, max: most }) : input;
}

export class KindFields {
  readonly #kind = byId("create-kind", HTMLSelectElement);
  #controls: [string, Control][] = [];

  constructor(onKind: () => void) {
    this.#kind.append(...Object.entries(KIND_NAMES).map(([kind, name]) => new Option(name, kind)));
    this.#kind.addEventListener("input", () => {
      this.#show();
      onKind();
    });
  }

  get isPlain(): boolean {
    return this.#controls.length === 0;
  }

  /** Empty until the needed fields are filled in rightly. */
  get text(): string {
    const values = Object.fromEntries(this.#controls.map(([name, control]) => [name, control.value]));
    const isInRange = ([, { validity }]: [string, Control]): boolean =>
      !validity.rangeOverflow && !validity.rangeUnderflow;
    const kind = KINDS[this.#kind.value];
    return kind?.needed.every((name) => values[name]) && this.#controls.every(isInRange)
      ? kind.compose(values)
      : "";
  }

  choosePlain(): void {
    this.#kind.value = "text";
    this.#show();
  }

  #show(): void {
    const fields = Object.entries(KINDS[this.#kind.value]?.fields ?? {});
    this.#controls = fields.map(([name, type]) => [name, makeControl(name, type)]);
    const labels = this.#controls.map(([name, control]) => make("label", "", fieldName(name), control));
    byId("create-fields", HTMLElement).replaceChildren(...labels);
    byId("create-fields", HTMLElement).hidden = this.isPlain;
    byId("create-plain", HTMLElement).hidden = !this.isPlain;
  }
}
