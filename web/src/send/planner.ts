// What both forms of Send share: a file, perhaps a passphrase, and a plan that always matches them.

import { byId, setText, showProblem, whileBusy } from "../ui/dom.ts";
import { FileField } from "../ui/file-field.ts";
import { coalesced } from "../ui/latest.ts";
import { explain } from "../ui/words.ts";
import { LockField } from "./lock-field.ts";

interface Form<Plan> {
  /** The start of the ids of its parts in the page. */
  name: "send" | "paper";
  prompt: string;
  button: HTMLButtonElement;
  makePlan: (file: File, isEncrypted: boolean) => Promise<Plan>;
  describe: (plan: Plan) => string;
}

export class Planner<Plan> {
  readonly fileField: FileField;
  readonly #form: Form<Plan>;
  readonly #lock: LockField;
  readonly #summary: HTMLElement;
  readonly #problem: HTMLElement;
  readonly #replan = coalesced(() => this.#makePlan());
  /** Counts the changes to the form, so that a plan for an older state is not shown. */
  #changes = 0;
  #plan: Plan | undefined;

  constructor(form: Form<Plan>) {
    const part = (suffix: string): HTMLElement => byId(`${form.name}-${suffix}`, HTMLElement);
    [this.#form, this.#summary, this.#problem] = [form, part("plan"), part("problem")];
    this.fileField = new FileField(part("file-slot"), form.prompt, this.refresh);
    this.#lock = new LockField(part("lock-slot"), this.refresh);
  }

  /** The plan for the choices as they are now. There is none while it is being made. */
  get plan(): Plan | undefined {
    return this.#plan;
  }

  /** Drops the plan at once, and makes a new one. */
  readonly refresh = (): void => {
    this.#changes += 1;
    this.#show(
      undefined,
      this.fileField.file && this.#lock.isWaiting ? "Type the same passphrase twice." : "",
    );
    setText(this.#problem, "");
    this.#replan();
  };

  showProblem(error: unknown): void {
    showProblem(this.#problem, explain(error));
  }

  #show(plan: Plan | undefined, summary: string): void {
    this.#plan = plan;
    this.#form.button.disabled = plan === undefined;
    setText(this.#summary, summary);
  }

  async #makePlan(): Promise<void> {
    const [file, changes] = [this.fileField.file, this.#changes];
    if (!file || this.#lock.isWaiting) return;
    try {
      const sent = await this.#lock.applyTo(file);
      if (changes !== this.#changes) return;
      const plan = await whileBusy(this.#summary, "Preparing…", this.#form.makePlan(sent, sent !== file));
      if (changes === this.#changes) this.#show(plan, this.#form.describe(plan));
    } catch (error) {
      if (changes === this.#changes) this.showProblem(error);
    }
  }
}
