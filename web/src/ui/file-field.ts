// A button that picks a file and then shows its name, with another to let go of it.

import { make, makeCloseButton } from "./dom.ts";
import { size } from "./words.ts";

export class FileField {
  readonly #show: (file: File | undefined) => void;
  #file: File | undefined;

  constructor(slot: HTMLElement, prompt: string, onChange: () => void) {
    const [input, caption] = [make("input", "unseen"), make("span", "", prompt)];
    const remove = makeCloseButton("Remove the file", () => {
      input.focus();
      this.#show(undefined);
    });
    this.#show = (file): void => {
      this.#file = file;
      caption.textContent = file ? `${file.name} (${size(file.size)})` : prompt;
      remove.hidden = !file;
      onChange();
    };
    remove.hidden = true;
    input.type = "file";
    input.addEventListener("change", () => {
      if (input.files) this.choose(input.files);
      // A browser reports no change if the same file is chosen again, though it may have been edited.
      input.value = "";
    });
    slot.append(make("label", "button", caption, input), remove);
  }

  /** Takes the first of `files`, as if it had been chosen. */
  choose(files: FileList): void {
    if (files[0]) this.#show(files[0]);
  }

  get file(): File | undefined {
    return this.#file;
  }
}
