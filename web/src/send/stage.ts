// The full screen that a transfer plays on.

import { byId, setText } from "../ui/dom.ts";
import { ScreenWaker } from "../ui/wake.ts";
import { worker } from "../workers/start.ts";
import { CrispCanvas } from "./crisp-canvas.ts";
import { play } from "./player.ts";

/** With fewer device pixels to a module, a camera seldom tells the colours apart. */
const MIN_MODULE_PIXELS = 3;

/** The room that the style sheet gives the Stop button: under the symbols when upright, and else beside them. */
const BAR_PIXELS = { upright: 56, wide: 120 };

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
  readonly #waker = new ScreenWaker();
  readonly #onProblem: (error: unknown) => void;
  #stop: (() => void) | undefined;

  constructor(onProblem: (error: unknown) => void) {
    this.#onProblem = onProblem;
    byId("stop-sending", HTMLButtonElement).addEventListener("click", () => this.#dialog.close());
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

  open(screenCount: number, screensPerSecond: number): void {
    this.#end();
    this.#dialog.showModal();
    this.#waker.isOn = true;
    // An iPhone has full screen for videos only. There, and if it is refused, the dialog fills the window.
    if (document.fullscreenEnabled)
      byId("stage-inner", HTMLElement)
        .requestFullscreen()
        .catch(() => undefined);

    this.#stop = play({
      perSecond: screensPerSecond,
      make: async (number) => (await worker("writer")).screen(number),
      show: (pixels, number) => {
        const isTooFine = this.#canvas.draw(pixels) < MIN_MODULE_PIXELS;
        const place = `Pass ${Math.floor(number / screenCount) + 1} · ${(number % screenCount) + 1} of ${screenCount}`;
        setText(
          byId("stage-status", HTMLElement),
          isTooFine ? "Too fine for this screen: choose a lower speed" : place,
        );
      },
      fail: (error) => {
        this.#dialog.close();
        this.#onProblem(error);
      },
    });
  }

  /** One symbol can hold a whole file, so none may stay for the next audience. */
  #end(): void {
    this.#stop?.();
    this.#canvas.clear();
    setText(byId("stage-status", HTMLElement), "");
  }
}
