// Send: choose a file and a speed, see how long it will take, and play it.

import type { SendOptions } from "hcc2d";

import { byId, paint } from "../ui/dom.ts";
import { onDrop } from "../ui/drops.ts";
import { onView } from "../ui/navigation.ts";
import { counted, duration, sentences } from "../ui/words.ts";
import { worker } from "../workers/start.ts";
import { PaperForm } from "./paper.ts";
import { Planner } from "./planner.ts";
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
  readonly #planner = new Planner({
    name: "send",
    prompt: "Choose a file",
    button: byId("start-sending", HTMLButtonElement),
    makePlan: async (file, hasNewKey) => {
      const { options, screensPerSecond } = this.#speed;
      return { ...(await (await worker("writer")).plan(file, { ...options, hasNewKey })), screensPerSecond };
    },
    describe: ({ screenCount, neededScreens, screensPerSecond, warnings }) =>
      sentences(
        `a loop of ${counted(screenCount, "screen")}, and ${duration(neededScreens / screensPerSecond)} at best`,
        ...warnings,
      ),
  });

  constructor() {
    const [paper, planner] = [new PaperForm(), this.#planner];
    const stage = new Stage((error) => planner.showProblem(error));
    onDrop(byId("send-view", HTMLElement), (files, target) => {
      (byId("paper-form", HTMLElement).contains(target) ? paper : planner).fileField.choose(files);
    });
    showOwnAddress().catch((error: unknown) => planner.showProblem(error));
    byId("speeds", HTMLElement).addEventListener("change", planner.refresh);
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (planner.plan) stage.open(planner.plan.screenCount, planner.plan.screensPerSecond);
    });
  }

  get #speed(): Speed {
    return speedNamed((this.#form.elements.namedItem("speed") as RadioNodeList).value);
  }
}

export function setUpSend(): void {
  let view: SendView | undefined;
  onView((name) => {
    if (name === "send") view ??= new SendView();
  });
}
