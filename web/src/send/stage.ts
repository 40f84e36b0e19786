// The full screen that a transfer plays on, with the buttons that change its speed.

import { byId, setText } from "../ui/dom.ts";
import { ScreenWaker } from "../ui/wake.ts";
import { sentences } from "../ui/words.ts";
import { worker } from "../workers/start.ts";
import type { Plan } from "../workers/writing.ts";
import { CrispCanvas } from "./crisp-canvas.ts";
import { play } from "./player.ts";

/** With fewer device pixels to a module, a camera seldom tells the colours apart. */
const MIN_MODULE_PIXELS = 3;

/** The room that the style sheet gives the buttons: under the symbols when upright, and else beside them. */
const BAR_PIXELS = { upright: 84, wide: 120 };

/** The width and height that the symbols will have, in the display's pixels. */
export function stagePixels(): [number, number] {
  const sides = document.fullscreenEnabled ? [screen.width, screen.height] : [innerWidth, innerHeight];
  const [short, long] = [Math.min(...sides), Math.max(...sides)];
  const bar = innerWidth > innerHeight ? BAR_PIXELS.wide : BAR_PIXELS.upright;
  // The canvas turns a wide screen to suit an upright phone.
  return [Math.floor((long - bar) * devicePixelRatio), Math.floor(short * devicePixelRatio)];
}

export class Stage {
  readonly #dialog = byId("stage", HTMLDialogElement);
  readonly #canvas = new CrispCanvas(byId("stage-canvas", HTMLCanvasElement));
  readonly #status = byId("stage-status", HTMLElement);
  readonly #slower = byId("send-slower", HTMLButtonElement);
  readonly #faster = byId("send-faster", HTMLButtonElement);
  readonly #pause = byId("pause-sending", HTMLButtonElement);
  readonly #waker = new ScreenWaker();
  readonly #onProblem: (error: unknown) => void;
  #plan: Plan | undefined;
  #step = 0;
  /** The symbols so far, at all speeds. A new speed goes on from here, so that none is left out or shown twice. */
  #shown = 0;
  #stop: (() => void) | undefined;

  constructor(onProblem: (error: unknown) => void) {
    this.#onProblem = onProblem;
    byId("stop-sending", HTMLButtonElement).addEventListener("click", () => this.#dialog.close());
    const togglePause = (): void => (this.#stop ? this.#halt() : this.#play(this.#step));
    const keys: Partial<Record<string, () => void>> = {
      ArrowDown: () => this.#play(this.#step - 1),
      ArrowUp: () => this.#play(this.#step + 1),
      " ": togglePause,
    };
    this.#slower.addEventListener("click", () => keys.ArrowDown?.());
    this.#faster.addEventListener("click", () => keys.ArrowUp?.());
    this.#pause.addEventListener("click", togglePause);
    // Space would otherwise press the button that has the focus, which is Stop at first. Enter still does.
    for (const type of ["keydown", "keyup"] as const) {
      document.addEventListener(type, (event) => {
        const act = this.#dialog.open ? keys[event.key] : undefined;
        if (act) event.preventDefault();
        if (type === "keydown" && !event.repeat) act?.();
      });
    }
    // Esc and Back leave full screen first. One press should be enough to stop the flashing.
    document.addEventListener("fullscreenchange", () => {
      if (!document.fullscreenElement) this.#dialog.close();
    });
    addEventListener("hashchange", () => this.#dialog.close());
    this.#dialog.addEventListener("close", () => {
      // The event comes late, and the stage may have been opened again by then.
      if (this.#dialog.open) return;
      this.#end();
      this.#waker.isOn = false;
      if (document.fullscreenElement) void document.exitFullscreen();
    });
  }

  open(plan: Plan): void {
    this.#end();
    this.#dialog.showModal();
    this.#waker.isOn = true;
    // An iPhone has full screen for videos only. There, and if it is refused, the dialog fills the window.
    if (document.fullscreenEnabled)
      byId("stage-inner", HTMLElement)
        .requestFullscreen()
        .catch(() => undefined);
    [this.#plan, this.#shown] = [plan, 0];
    this.#play(plan.start);
  }

  #play(step: number): void {
    const [plan, speed, first] = [this.#plan, this.#plan?.steps[step], this.#shown];
    if (!plan || !speed) return;
    this.#stop?.();
    this.#step = step;
    this.#slower.setAttribute("aria-disabled", String(step === 0));
    this.#faster.setAttribute("aria-disabled", String(step === plan.steps.length - 1));
    this.#pause.textContent = "Pause";
    const { screensPerSecond, symbolsPerScreen, description } = speed;
    this.#stop = play({
      perSecond: screensPerSecond,
      make: async (number) => (await worker("writer")).screen(step, first + number * symbolsPerScreen),
      show: (pixels) => {
        const isTooFine = this.#canvas.draw(pixels) < MIN_MODULE_PIXELS;
        const pass = Math.floor(this.#shown / plan.symbolsPerPass) + 1;
        this.#shown += symbolsPerScreen;
        const warning = isTooFine ? "too fine for a camera" : null;
        setText(this.#status, `Pass ${pass} · ${sentences(description, warning)}`);
      },
      fail: (error) => {
        this.#dialog.close();
        this.#onProblem(error);
      },
    });
  }

  #halt(): void {
    this.#stop?.();
    this.#stop = undefined;
    this.#pause.textContent = "Go on";
  }

  /** One symbol can hold a whole file, so the canvas is cleared before anyone else sees it. */
  #end(): void {
    this.#halt();
    this.#canvas.clear();
    setText(this.#status, "");
  }
}
