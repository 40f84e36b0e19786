// A paper backup: choose a file, see how many sheets it takes, and save them.

import type { BackupOptions } from "hcc2d";

import { byId, setText } from "../ui/dom.ts";
import { FileField } from "../ui/file-field.ts";
import { save } from "../ui/handover.ts";
import { coalesced } from "../ui/latest.ts";
import { counted, explain, sentences } from "../ui/words.ts";
import { worker } from "../workers/start.ts";
import { LockField, WAITING } from "./lock-field.ts";

export class PaperForm {
  readonly #saveButton = byId("save-sheets", HTMLButtonElement);
  readonly #problem = byId("paper-problem", HTMLElement);
  readonly #refresh = coalesced(() => this.#showPlan());
  readonly fileField = new FileField(
    byId("paper-file-slot", HTMLElement),
    "Choose a file to print",
    this.#refresh,
  );
  readonly #lock = new LockField(byId("paper-lock-slot", HTMLElement), this.#refresh);

  constructor() {
    const form = byId("paper-form", HTMLFormElement);
    for (const select of form.querySelectorAll("select")) select.addEventListener("change", this.#refresh);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.#save();
    });
  }

  async #showPlan(): Promise<void> {
    const [file, summary] = [this.fileField.file, byId("paper-plan", HTMLElement)];
    const chosen = (id: string): string => byId(id, HTMLSelectElement).value;
    const options = {
      purpose: chosen("paper-purpose"),
      paper: chosen("paper-size"),
      // Without a mode, a small file is written in black.
      ...(chosen("paper-mode") === "qr" && { mode: "qr" }),
    };
    this.#saveButton.disabled = true;
    for (const line of [summary, this.#problem]) setText(line, "");
    if (!file) return;
    if (this.#lock.isWaiting) return setText(summary, WAITING);
    try {
      const printed = await this.#lock.applyTo(file);
      const plan = await (await worker("writer")).planSheets(printed, options as BackupOptions);
      const count = `${counted(plan.sheets, "sheet")}, and any ${plan.neededSheets} will restore the file`;
      const ink = plan.needsColor ? "print them in colour" : "any printer will do";
      setText(summary, sentences(count, ink, ...plan.warnings));
      this.#saveButton.disabled = false;
    } catch (error) {
      setText(this.#problem, explain(error));
    }
  }

  async #save(): Promise<void> {
    this.#saveButton.disabled = true;
    try {
      save(`${this.fileField.file?.name ?? "backup"}.pdf`, await (await worker("writer")).drawSheets());
    } catch (error) {
      setText(this.#problem, explain(error));
    }
    // The choices may have changed while the sheets were drawn.
    this.#saveButton.disabled = this.#lock.isWaiting;
  }
}
