// A paper backup: choose a file, see how many sheets it takes, and save them.

import type { BackupOptions } from "hcc2d";

import { byId, whileBusy } from "../ui/dom.ts";
import { save } from "../ui/handover.ts";
import { counted, sentences } from "../ui/words.ts";
import { worker } from "../workers/start.ts";
import { Planner } from "./planner.ts";

function chosenOptions(): BackupOptions {
  const chosen = (id: string): string => byId(id, HTMLSelectElement).value;
  return {
    purpose: chosen("paper-purpose"),
    paper: chosen("paper-size"),
    note: byId("paper-note", HTMLInputElement).value.trim() || undefined,
    // Without a mode, a small file is written in black.
    ...(chosen("paper-mode") === "qr" && { mode: "qr" }),
  } as BackupOptions;
}

export class PaperForm {
  readonly #saveButton = byId("save-sheets", HTMLButtonElement);
  readonly #planner = new Planner({
    name: "paper",
    prompt: "Choose a file to print",
    button: this.#saveButton,
    makePlan: async (file) => ({
      ...(await (await worker("writer")).planSheets(file, chosenOptions())),
      fileName: file.name,
    }),
    describe: ({ sheets, neededSheets, needsColor, warnings }) =>
      sentences(
        `${counted(sheets, "sheet")}, and any ${neededSheets} will restore the file`,
        needsColor ? "print them in colour" : "any printer will do",
        "print at 100% from a PDF program, as a browser may shrink the page or print it coarsely",
        ...warnings,
      ),
  });
  readonly fileField = this.#planner.fileField;

  constructor() {
    const form = byId("paper-form", HTMLFormElement);
    for (const choice of form.querySelectorAll("select, #paper-note"))
      choice.addEventListener("input", this.#planner.refresh);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.#save();
    });
  }

  async #save(): Promise<void> {
    const plan = this.#planner.plan;
    if (!plan) return;
    this.#saveButton.disabled = true;
    try {
      const drawing = (await worker("writer")).drawSheets();
      const pdf = await whileBusy(this.#saveButton, "Drawing the sheets…", drawing);
      // If Encrypt was ticked meanwhile, these unencrypted sheets must not be saved.
      if (this.#planner.plan === plan) save(`${plan.fileName}.pdf`, pdf);
    } catch (error) {
      if (this.#planner.plan === plan) this.#planner.showProblem(error);
    }
    if (this.#planner.plan === plan) this.#saveButton.disabled = false;
  }
}
