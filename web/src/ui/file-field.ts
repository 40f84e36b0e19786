// A button that picks a file and then shows its name, with another to let go of it.

import { make, makeCloseButton, showProblem } from "./dom.ts";
import { size } from "./words.ts";

export class FileField {
  readonly #show: (file: File | undefined) => void;
  readonly #problem = make("p", "problem");
  #file: File | undefined;

  constructor(slot: HTMLElement, prompt: string, onChange: () => void) {
    const [input, caption] = [make("input", "unseen"), make("span", "", prompt)];
    const remove = makeCloseButton("Remove the file", () => {
      input.focus();
      this.#show(undefined);
    });
    this.#show = (file): void => {
      this.#file = file;
      this.#problem.textContent = "";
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
    this.#problem.role = "alert";
    slot.after(this.#problem);
  }

  /**
   * Takes a file as if it had been chosen. Several files are refused, or the user would think that all were taken.
   */
  choose(files: FileList | File[]): void {
    if (files.length > 1)
      showProblem(
        this.#problem,
        `That was ${files.length} files. Choose one, or put them all in a ZIP file.`,
      );
    else if (files[0]) this.#show(files[0]);
  }

  get file(): File | undefined {
    return this.#file;
  }
}
