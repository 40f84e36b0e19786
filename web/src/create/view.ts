// Create: a symbol that follows the form as it is filled in.

import type { DrawOptions, EcLevel, Mode, Palette } from "hcc2d";

import { byId, makeButton, setText, showProblem } from "../ui/dom.ts";
import { onDrop } from "../ui/drops.ts";
import { FileField } from "../ui/file-field.ts";
import { fieldName } from "../ui/kinds.ts";
import { coalesced } from "../ui/latest.ts";
import { levelsOf, MODE_NAMES } from "../ui/modes.ts";
import { onView } from "../ui/navigation.ts";
import { explain, sentences } from "../ui/words.ts";
import type { Choice, Content, Preview, Refusal } from "../workers/creating.ts";
import { worker } from "../workers/start.ts";
import { KindFields } from "./fields.ts";
import { stemOf } from "./names.ts";
import { SymbolCard } from "./symbol.ts";

/** With the share of a symbol that each can restore. */
const LEVELS: Record<EcLevel, string> = {
  L: "L · mends 7%",
  M: "M · mends 15%",
  Q: "Q · mends 25%",
  H: "H · mends 30%",
};

const PHONE_NOTE = "A phone's camera app does not read this.";
const EXTENSION_NOTE = "Only this app and its command line read 16 colours.";

class CreateView {
  readonly #text = byId("create-text", HTMLTextAreaElement);
  readonly #mode = byId("create-mode", HTMLSelectElement);
  readonly #level = byId("create-level", HTMLSelectElement);
  readonly #problem = byId("create-problem", HTMLElement);
  readonly #offers = byId("create-offers", HTMLElement);
  readonly #card = new SymbolCard();
  readonly #remake = coalesced(() => this.#makeSymbol());
  readonly #fileField = new FileField(byId("create-file-slot", HTMLElement), "Or choose a small file", () =>
    this.#refresh(),
  );
  readonly #fields = new KindFields(() => {
    // Such symbols are made for a phone's own camera app.
    if (!this.#isModeChosen) this.#mode.value = this.#fields.isPlain ? "hcc2d4" : "qr";
  });
  readonly #sendFile: (file: File) => void;
  #isModeChosen = false;
  /** The level that the user chose, if any. It is restored after a mode that lacks it. */
  #chosenLevel: EcLevel | undefined;
  #halfFilled: string | undefined;
  /** Counts the changes to the form, so that a symbol of an older state is not shown. */
  #changes = 0;

  constructor(sendFile: (file: File) => void) {
    this.#sendFile = sendFile;
    this.#mode.append(...Object.entries(MODE_NAMES).map(([mode, name]) => new Option(name, mode)));
    this.#level.append(...Object.entries(LEVELS).map(([level, name]) => new Option(name, level)));
    this.#mode.addEventListener("input", () => (this.#isModeChosen = true));
    this.#level.addEventListener("input", () => (this.#chosenLevel = this.#level.value as EcLevel));
    const form = byId("create-form", HTMLFormElement);
    form.addEventListener("input", () => this.#refresh());
    // A browser reports no input while a date is only partly filled in.
    for (const type of ["keyup", "focusout"])
      form.addEventListener(type, () => this.#fields.halfFilled !== this.#halfFilled && this.#refresh());
    form.addEventListener("submit", (event) => event.preventDefault());
    byId("make-qr", HTMLButtonElement).addEventListener("click", () => this.#choose({ mode: "qr" }));
    onDrop(byId("create-view", HTMLElement), (files) => {
      this.#fields.choosePlain();
      this.#fileField.choose(files);
    });
    this.#refresh();
  }

  get #choice(): Choice {
    return { mode: this.#mode.value as Mode, ecLevel: this.#level.value as EcLevel };
  }

  get #content(): Content | undefined {
    if (this.#fields.isPlain) return this.#fileField.file ?? (this.#text.value || undefined);
    return this.#fields.isUntouched ? undefined : this.#fields.content;
  }

  #choose({ mode, ecLevel = this.#chosenLevel }: { mode: Mode; ecLevel?: EcLevel }): void {
    [this.#mode.value, this.#chosenLevel, this.#isModeChosen] = [mode, ecLevel, true];
    // The button that was pressed is about to be removed, so the focus moves to the title.
    byId("create-title", HTMLElement).focus();
    this.#refresh();
  }

  /** Brings the form into line with its choices at once, and asks for their symbol. */
  #refresh(): void {
    const { mode } = this.#choice;
    const levels = levelsOf(mode);
    for (const option of this.#level.options) option.disabled = !levels.includes(option.value as EcLevel);
    // The standard for payments asks for level M.
    const wanted = this.#chosenLevel ?? (this.#fields.kind === "payment" ? "M" : "Q");
    this.#level.value = levels.includes(wanted) ? wanted : "M";
    this.#text.disabled = this.#fileField.file !== undefined;
    byId("create-palette-field", HTMLElement).hidden = !mode.startsWith("hcc2d") && mode !== "color16";
    [this.#changes, this.#halfFilled] = [this.#changes + 1, this.#fields.halfFilled];
    this.#card.withdraw();
    this.#remake();
  }

  async #makeSymbol(): Promise<void> {
    const [content, choice, changes, field] = [this.#content, this.#choice, this.#changes, this.#halfFilled];
    const style: DrawOptions = { palette: byId("create-palette", HTMLSelectElement).value as Palette };
    try {
      const writer = await worker("writer");
      const capacity = await writer.capacity(choice);
      const outcome: Preview | Refusal | undefined = field
        ? { status: "bad field", field, fault: "needs a whole date and a time" }
        : (content && (await writer.preview(content, choice, style))) || undefined;
      if (changes !== this.#changes) return;
      this.#showAdvice(outcome, content);
      if (outcome?.status === "made") this.#card.show(outcome, stemOf(content ?? "", choice.mode), style);
      else this.#card.showNone(reasonOf(outcome), capacity);
    } catch (error) {
      if (changes !== this.#changes) return;
      this.#showAdvice(undefined, content);
      this.#card.showNone(reasonOf(undefined), 0);
      showProblem(this.#problem, explain(error));
    }
  }

  #showAdvice(outcome: Preview | Refusal | undefined, content: Content | undefined): void {
    const { mode, ecLevel } = this.#choice;
    // A field that is still to be filled in is no fault yet.
    const isFault = outcome?.status === "bad field" && outcome.fault !== "is needed";
    this.#fields.showFault(isFault ? outcome.field : undefined, reasonOf(outcome));

    byId("create-warning", HTMLElement).hidden = outcome?.status !== "made" || mode === "qr";
    // A camera app does not open a file, whatever its mode is.
    byId("make-qr", HTMLElement).hidden = content instanceof File;
    setText(byId("create-note", HTMLElement), mode === "color16" ? EXTENSION_NOTE : PHONE_NOTE);

    const isTooLong = outcome?.status === "too long";
    this.#offers.replaceChildren(...(isTooLong ? this.#offersFor(outcome.fitting, content) : []));
    const where = isTooLong && outcome.fitting ? `${MODE_NAMES[mode]} at level ${ecLevel}` : "one symbol";
    showProblem(this.#problem, isTooLong ? `This is too long for ${where}.` : "");
  }

  #offersFor(fitting: Choice | undefined, content: Content | undefined): HTMLElement[] {
    const file = typeof content === "string" ? new File([content], "text.txt") : content;
    return [
      fitting &&
        makeButton(`Use ${MODE_NAMES[fitting.mode]}, level ${fitting.ecLevel}`, () => this.#choose(fitting)),
      file instanceof File ? makeButton("Send it instead", () => this.#sendFile(file)) : undefined,
    ].filter((offer) => offer !== undefined);
  }
}

function reasonOf(outcome: Preview | Refusal | undefined): string {
  if (outcome?.status !== "bad field") return "Your symbol appears here.";
  return sentences(`${fieldName(outcome.field)} ${outcome.fault}`);
}

/** `sendFile` takes over a file that is too large for one symbol. */
export function setUpCreate(sendFile: (file: File) => void): void {
  let view: CreateView | undefined;
  onView((name) => {
    if (name === "create") view ??= new CreateView(sendFile);
  });
}
