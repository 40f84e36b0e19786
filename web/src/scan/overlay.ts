// Outlines, the aiming frame and the hint, over the live picture.

import type { Corners } from "hcc2d";

import { byId, makeSvg, setText } from "../ui/dom.ts";
import type { FrameFindings } from "../workers/reading.ts";
import type { Region } from "./region.ts";

/** A hint waits until nothing has been read for this long, and then stays long enough to be read. */
const HINT_DELAY_MILLISECONDS = 700;
const HINT_MILLISECONDS = 1500;

/** What one reader saw is shown for this long, as the others see other parts of a sender's screen. */
const SEEN_MILLISECONDS = 300;

const AIM = "Point at a symbol";

const ADVICE: Partial<Record<string, string>> = {
  move_closer: "Few symbols read. Move closer, until they fill the picture",
  hold_still: "Few symbols read. Hold still",
  send_carefully: "Few symbols read. On the sender, choose the speed Careful",
  send_black_and_white: "Few symbols read. On the sender, choose the speed Black and white",
};

export class Overlay {
  readonly #outlines = byId("outlines", SVGSVGElement);
  readonly #aim = byId("aim", HTMLElement);
  readonly #hint = byId("hint", HTMLElement);
  readonly #seen = new Map<number, [number, FrameFindings]>();
  #nextHintTime = 0;

  show(findings: FrameFindings, reader: number, { width, height }: Region): void {
    const now = performance.now();
    this.#seen.set(reader, [now, findings]);
    const all = [...this.#seen.values()].flatMap(([time, own]) =>
      now - time < SEEN_MILLISECONDS ? [own] : [],
    );
    const [read, unread] = [all.flatMap((own) => own.read), all.flatMap((own) => own.unread)];
    const outline = (kind: string) => (corners: Corners) =>
      makeSvg("polygon", { class: kind, points: corners.join(" ") });
    this.#outlines.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.#outlines.replaceChildren(...unread.map(outline("unread")), ...read.map(outline("read")));
    this.#aim.hidden = read.length + unread.length > 0;

    const advice = all.map((own) => ADVICE[own.advice ?? ""]).find(Boolean);
    if (advice) {
      setText(this.#hint, advice);
      this.#nextHintTime = now + HINT_MILLISECONDS;
    } else if (read.length > 0) {
      setText(this.#hint, "");
      this.#nextHintTime = now + HINT_DELAY_MILLISECONDS;
    } else if (now >= this.#nextHintTime) {
      setText(this.#hint, findings.hint ?? AIM);
      if (findings.hint) this.#nextHintTime = now + HINT_MILLISECONDS;
    }
  }

  clear(): void {
    this.#seen.clear();
    this.#outlines.replaceChildren();
    this.#aim.hidden = false;
    setText(this.#hint, "");
  }
}
