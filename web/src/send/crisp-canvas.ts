// A canvas with one pixel for each of the display's, on which every module is the same whole number of them.

import type { RgbaPixels } from "hcc2d";

import { paint } from "../ui/dom.ts";

export class CrispCanvas {
  readonly #canvas: HTMLCanvasElement;
  readonly #modules = document.createElement("canvas");

  constructor(canvas: HTMLCanvasElement) {
    this.#canvas = canvas;
    new ResizeObserver(([entry]) => {
      if (!entry) return;
      // Safari does not give the size in device pixels, but its pixel ratios are whole numbers, so the estimate
      // is exact.
      const exact = "devicePixelContentBoxSize" in entry ? entry.devicePixelContentBoxSize[0] : undefined;
      const fit = (given: number | undefined, cssPixels: number): number => {
        const estimate = Math.round(cssPixels * devicePixelRatio);
        // A browser that imitates a phone reports its real display.
        return given !== undefined && Math.abs(given - estimate) <= 1 ? given : estimate;
      };
      canvas.width = fit(exact?.inlineSize, entry.contentRect.width);
      canvas.height = fit(exact?.blockSize, entry.contentRect.height);
      this.#paint();
    }).observe(canvas);
  }

  /** Draws one pixel for each module as large as fits. Returns the device pixels along a module. */
  draw(pixels: RgbaPixels): number {
    paint(this.#modules, pixels);
    return this.#paint();
  }

  /** Forgets the picture, which a change of size would otherwise bring back. */
  clear(): void {
    [this.#modules.width, this.#modules.height] = [0, 0];
    this.#paint();
  }

  #paint(): number {
    const [canvas, modules] = [this.#canvas, this.#modules];
    const context = canvas.getContext("2d");
    if (!context) return 0;
    // The picture before may have been larger.
    context.resetTransform();
    context.clearRect(0, 0, canvas.width, canvas.height);
    if (modules.width === 0) return 0;
    // Symbols read at any angle, so a wide row of them is turned to suit an upright phone.
    const isTurned = modules.width > modules.height && canvas.height > canvas.width;
    const [width, height] = isTurned ? [modules.height, modules.width] : [modules.width, modules.height];
    const scale = Math.max(1, Math.floor(Math.min(canvas.width / width, canvas.height / height)));
    const left = Math.floor((canvas.width - scale * width) / 2);
    const top = Math.floor((canvas.height - scale * height) / 2);
    if (isTurned) context.setTransform(0, scale, -scale, 0, left + scale * width, top);
    else context.setTransform(scale, 0, 0, scale, left, top);
    context.imageSmoothingEnabled = false;
    context.drawImage(modules, 0, 0);
    return scale;
  }
}
