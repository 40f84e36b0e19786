// Send: choose a file and a speed, see how long it will take, and play it.

import type { SendOptions } from "hcc2d";

import { byId, paint, setText } from "../ui/dom.ts";
import { onDrop } from "../ui/drops.ts";
import { FileField } from "../ui/file-field.ts";
import { coalesced } from "../ui/latest.ts";
import { onView } from "../ui/navigation.ts";
import { counted, duration, explain, sentences } from "../ui/words.ts";
import { worker } from "../workers/start.ts";
import type { Plan } from "../workers/writing.ts";
import { LockField, WAITING } from "./lock-field.ts";
import { PaperForm } from "./paper.ts";
import { Stage, stagePixels } from "./stage.ts";

interface Speed {
  options: SendOptions;
  screensPerSecond: number;
}

const STANDARD: Speed = { options: {}, screensPerSecond: 12 };

function speedNamed(name: string): Speed {
  if (name === "plain") return { options: { mode: "qr", version: 10 }, screensPerSecond: 10 };
  if (name === "careful") return { options: { mode: "hcc2d4", version: 20 }, screensPerSecond: 10 };
  return name === "fastest" ? { options: { fastestFor: stagePixels() }, screensPerSecond: 30 } : STANDARD;
}

/** For the other device, which needs the app too. */
async function showOwnAddress(): Promise<void> {
  const address = location.origin + location.pathname;
  const isLocal = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
  byId("own-address", HTMLElement).textContent =
    address + (isLocal ? "\nThis address works on this device only." : "");
  paint(byId("own-symbol", HTMLCanvasElement), await (await worker("writer")).plainSymbol(address));
}

class SendView {
  readonly #form = byId("send-form", HTMLFormElement);
  readonly #startButton = byId("start-sending", HTMLButtonElement);
  readonly #problem = byId("send-problem", HTMLElement);
  readonly #stage = new Stage((error) => setText(this.#problem, explain(error)));
  readonly #refresh = coalesced(() => this.#showPlan());
  readonly #fileField = new FileField(byId("send-file-slot", HTMLElement), "Choose a file", this.#refresh);
  readonly #lock = new LockField(byId("send-lock-slot", HTMLElement), this.#refresh);
  #plan: Plan | undefined;

  constructor() {
    const paper = new PaperForm();
    onDrop(byId("send-view", HTMLElement), (files, target) => {
      (byId("paper-form", HTMLElement).contains(target) ? paper.fileField : this.#fileField).choose(files);
    });
    showOwnAddress().catch((error: unknown) => setText(this.#problem, explain(error)));
    byId("speeds", HTMLElement).addEventListener("change", this.#refresh);
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.#plan) this.#stage.open(this.#plan.screenCount, this.#speed.screensPerSecond);
    });
  }

  get #speed(): Speed {
    return speedNamed((this.#form.elements.namedItem("speed") as RadioNodeList).value);
  }

  async #showPlan(): Promise<void> {
    const [file, { options, screensPerSecond }] = [this.#fileField.file, this.#speed];
    const summary = byId("send-plan", HTMLElement);
    this.#plan = undefined;
    this.#startButton.disabled = true;
    for (const line of [summary, this.#problem]) setText(line, "");
    if (!file) return;
    if (this.#lock.isWaiting) return setText(summary, WAITING);
    try {
      const sent = await this.#lock.applyTo(file);
      this.#plan = await (await worker("writer")).plan(sent, options);
      const { screenCount, neededScreens, warnings } = this.#plan;
      const loop = `a loop of ${counted(screenCount, "screen")}, and ${duration(neededScreens / screensPerSecond)} at best`;
      setText(summary, sentences(loop, ...warnings));
      this.#startButton.disabled = false;
    } catch (error) {
      setText(this.#problem, explain(error));
    }
  }
}

export function setUpSend(): void {
  let view: SendView | undefined;
  onView((name) => {
    if (name === "send") view ??= new SendView();
  });
}
