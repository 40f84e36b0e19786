// One transfer's card: its progress, and then the button that saves the file.

import type { Progress } from "hcc2d";

import { make, makeButton, makeCloseButton, setText } from "../ui/dom.ts";
import { save, shareButtons, typedFile } from "../ui/handover.ts";
import { duration, sentences, size } from "../ui/words.ts";
import { isEncrypted } from "../workers/encryption.ts";
import type { ReceivedFile } from "../workers/receiving.ts";
import { addPreview } from "./preview.ts";
import { makeUnlockForm } from "./unlock-form.ts";

export class TransferCard {
  readonly element: HTMLLIElement;
  isComplete = false;
  readonly #state = make("p", "note", "Receiving");
  readonly #name = make("p", "payload");
  readonly #bar = make("progress");
  readonly #detail = make("p", "note");
  readonly #warning = make("p", "problem");

  constructor(name: string, discard: () => void) {
    // The sender may be gone by now, so one stray tap must not destroy anything.
    const question = make("div", "card-question");
    const keep = makeButton("Keep", () => {
      question.remove();
      close.focus();
    });
    const close = makeCloseButton(`Discard ${name}`, () => {
      this.element.append(question);
      keep.focus();
    });
    question.append(
      make("p", "", "Remove it from this app? That cannot be undone."),
      make("div", "row", keep, makeButton("Remove", discard)),
    );
    this.#name.append(name);
    this.#bar.setAttribute("aria-label", `Receiving ${name}`);
    const head = make("div", "card-head", this.#state, close);
    this.element = make("li", "card", head, this.#name, this.#bar, this.#detail, this.#warning);
  }

  showProgress(progress: Progress): void {
    const { received, missing, fileSize, bytesPerSecond, secondsLeft, sheetsWanted } = progress;
    const share = received / (received + missing);
    const parts = [`${Math.floor(100 * share)}% of ${size(fileSize)}`];
    if (sheetsWanted) {
      parts.push(sentences(sheetsWanted));
    } else if (bytesPerSecond !== null && secondsLeft !== null) {
      parts.push(`${size(bytesPerSecond)}/s`, `${duration(secondsLeft)} left`);
    } else {
      parts.push("Waiting for more symbols");
    }
    this.#bar.value = share;
    setText(this.#detail, parts.join(" · "));
    setText(this.#warning, sentences(progress.warning));
  }

  showFile({ name, content, sha256, sent, isKept }: ReceivedFile): void {
    const file = typedFile(name, content);
    const buttons = buttonsFor(file);
    if (!this.isComplete) {
      addPreview(file, this.#name);
      void offerToDecrypt(file, buttons, this.#name);
    }
    this.element.classList.add("is-complete");
    this.isComplete = true;
    this.#state.textContent = `Received · ${size(content.size)}`;
    this.#bar.replaceWith(...buttons);
    setText(this.#detail, `${sent ? `Made ${sent}\n` : ""}SHA-256 ${sha256}`);
    setText(
      this.#warning,
      isKept ? "" : "The browser has no room to keep this file. Save it before you leave.",
    );
  }
}

function buttonsFor(file: File): HTMLElement[] {
  return [
    makeButton(`Save ${file.name}`, () => save(file.name, file), "primary"),
    ...shareButtons({ files: [file] }),
  ];
}

/** Puts a form before the `buttons` of an encrypted file. What it opens is never stored. */
async function offerToDecrypt(file: File, buttons: HTMLElement[], name: Element): Promise<void> {
  if (!(await isEncrypted(file))) return;
  const form = makeUnlockForm(file, (plain) => {
    const opened = buttonsFor(typedFile(plain.name, plain));
    addPreview(plain, name);
    form.replaceWith(...opened);
    for (const button of buttons) button.remove();
    opened[0]?.focus();
  });
  buttons[0]?.classList.remove("primary");
  buttons[0]?.before(form);
}
