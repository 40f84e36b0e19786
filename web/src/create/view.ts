// Create: a symbol that follows the form as it is filled in.

import type { DrawOptions, EcLevel, Mode, Palette } from "hcc2d";

import { byId, paint, setText } from "../ui/dom.ts";
import { onDrop } from "../ui/drops.ts";
import { FileField } from "../ui/file-field.ts";
import { canShare, copy, save, share, typedFile } from "../ui/handover.ts";
import { coalesced } from "../ui/latest.ts";
import { MODE_NAMES } from "../ui/modes.ts";
import { onView } from "../ui/navigation.ts";
import { counted, explain } from "../ui/words.ts";
import { worker } from "../workers/start.ts";
import type { FileType, Preview } from "../workers/writing.ts";
import { KindFields } from "./fields.ts";

/** With the share of a symbol that each can restore. */
const LEVELS: Record<EcLevel, string> = {
  L: "L · mends 7%",
  M: "M · mends 15%",
  Q: "Q · mends 25%",
  H: "H · mends 30%",
};

const COLOR_NOTE = "A phone's own camera app does not read this. Use this app, or choose QR Code.";

const EXTENSION_NOTE =
  "Sixteen colours are this project's extension. Only this app and its command line read them.";

/** The levels of the modes that lack some. The first is chosen in place of one that is missing. */
const FEWER_LEVELS: Partial<Record<string, string[]>> = { microqr: ["L", "M", "Q"], rmqr: ["M", "H"] };

class CreateView {
  readonly #text = byId("create-text", HTMLTextAreaElement);
  readonly #mode = byId("create-mode", HTMLSelectElement);
  readonly #level = byId("create-level", HTMLSelectElement);
  readonly #problem = byId("create-problem", HTMLElement);
  readonly #saveButtons = byId("create-saves", HTMLElement).querySelectorAll("button");
  readonly #refresh = coalesced(() => this.#showSymbol());
  readonly #fileField = new FileField(
    byId("create-file-slot", HTMLElement),
    "Or choose a small file",
    this.#refresh,
  );
  readonly #fields = new KindFields(() => {
    // Such symbols are made for a phone's own camera app.
    if (!this.#isModeChosen) this.#mode.value = this.#fields.isPlain ? "hcc2d4" : "qr";
  });
  #isModeChosen = false;
  #png: File | undefined;

  constructor() {
    this.#mode.append(...Object.entries(MODE_NAMES).map(([mode, name]) => new Option(name, mode)));
    this.#level.append(...Object.entries(LEVELS).map(([level, name]) => new Option(name, level)));
    this.#level.value = "Q";
    this.#mode.addEventListener("input", () => (this.#isModeChosen = true));
    byId("create-form", HTMLFormElement).addEventListener("input", this.#refresh);
    byId("create-form", HTMLFormElement).addEventListener("submit", (event) => event.preventDefault());
    for (const button of this.#saveButtons)
      button.addEventListener("click", () => this.#handOver(button.value));
    byId("create-share", HTMLElement).hidden = !canShare({ files: [typedFile("symbol.png", "")] });
    onDrop(byId("create-view", HTMLElement), (files) => {
      this.#fields.choosePlain();
      this.#fileField.choose(files);
    });
    this.#refresh();
  }

  get #style(): DrawOptions {
    return { palette: byId("create-palette", HTMLSelectElement).value as Palette };
  }

  async #showSymbol(): Promise<void> {
    const payload = this.#fields.isPlain ? (this.#fileField.file ?? this.#text.value) : this.#fields.text;
    const levels = FEWER_LEVELS[this.#mode.value] ?? Object.keys(LEVELS);
    for (const option of this.#level.options) option.disabled = !levels.includes(option.value);
    if (!levels.includes(this.#level.value)) this.#level.value = levels[0] ?? "M";
    const options = { mode: this.#mode.value as Mode, ecLevel: this.#level.value as EcLevel };
    const isColored = options.mode.startsWith("hcc2d") || options.mode === "color16";
    this.#text.disabled = payload instanceof File;
    byId("create-palette-field", HTMLElement).hidden = !isColored;
    setText(
      byId("create-note", HTMLElement),
      options.mode === "color16" ? EXTENSION_NOTE : isColored ? COLOR_NOTE : "",
    );

    let capacity = 0;
    try {
      const writer = await worker("writer");
      capacity = await writer.capacity(options);
      this.#show(payload ? await writer.preview(payload, options, this.#style) : undefined, capacity);
      setText(this.#problem, "");
    } catch (error) {
      this.#show(undefined, capacity);
      setText(this.#problem, explain(error));
    }
  }

  #show(preview: Preview | undefined, capacity: number): void {
    const canvas = byId("preview", HTMLCanvasElement);
    canvas.hidden = !preview;
    byId("preview-empty", HTMLElement).hidden = Boolean(preview);
    for (const button of this.#saveButtons) button.disabled = !preview;

    // Digits and capitals pack tighter than bytes, so a text can pass the capacity and still fit.
    const left = Math.max(0, capacity - (preview?.payloadBytes ?? 0));
    byId("fullness", HTMLProgressElement).value = capacity ? 1 - left / capacity : 0;
    byId("capacity", HTMLElement).textContent = preview
      ? `Version ${preview.version} · ${counted(left, "byte")} left of ${capacity.toLocaleString("en")}`
      : `Holds ${counted(capacity, "byte")}`;
    this.#png = preview && typedFile(`${this.#mode.value}.png`, preview.png);
    if (preview) paint(canvas, preview.pixels);
  }

  #handOver(way: string): void {
    if (!this.#png) return;
    if (way === "share") share({ files: [this.#png] });
    else if (way === "copy") void copy(this.#png);
    else void this.#save(way as FileType);
  }

  async #save(type: FileType): Promise<void> {
    try {
      save(`${this.#mode.value}.${type}`, await (await worker("writer")).draw(type, this.#style));
    } catch (error) {
      setText(this.#problem, explain(error));
    }
  }
}

export function setUpCreate(): void {
  let view: CreateView | undefined;
  onView((name) => {
    if (name === "create") view ??= new CreateView();
  });
}
