// A button that picks a file and then shows its name, with another to let go of it.

import { make, makeCloseButton } from "./dom.ts";
import { size } from "./words.ts";

export class FileField {
  readonly #input = make("input", "unseen");

  constructor(slot: HTMLElement, prompt: string, onChange: () => void) {
    const caption = make("span", "", prompt);
    const show = (): void => {
      caption.textContent = this.file ? `${this.file.name} (${size(this.file.size)})` : prompt;
      remove.hidden = !this.file;
      onChange();
    };
    const remove = makeCloseButton("Remove the file", () => {
      this.#input.value = "";
      this.#input.focus();
      show();
    });
    remove.hidden = true;
    this.#input.type = "file";
    this.#input.addEventListener("change", show);
    slot.append(make("label", "button", caption, this.#input), remove);
  }

  /** Takes the first of `files`, as if it had been chosen. */
  choose(files: FileList): void {
    this.#input.files = files;
    this.#input.dispatchEvent(new Event("change"));
  }

  get file(): File | undefined {
    return this.#input.files?.[0];
  }
}
