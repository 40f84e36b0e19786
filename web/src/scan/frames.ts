// Hands the camera's frames to the readers. A frame that finds one busy is dropped for a newer one.

import { transfer } from "comlink";
import { type Pixels, planesOf } from "hcc2d";

import type { FrameFindings } from "../workers/reading.ts";
import { worker } from "../workers/start.ts";
import { type Region, visibleRegion } from "./region.ts";
import type { Source } from "./viewfinder.ts";

/** With more than two cores, one is left for the page and the camera. A screen has three columns to share. */
const CORES = navigator.hardwareConcurrency || 1;
const READER_COUNT = CORES <= 2 ? CORES : Math.min(3, CORES - 1);

/** A transfer counts as under way for this long after a shard. */
const TRANSFER_MILLISECONDS = 2000;

/**
 * During a transfer, this many frames may wait for a reader. A rolling shutter can split every symbol
 * between two frames, so each dropped frame costs two symbols.
 */
const TRANSFER_QUEUE = 4;

/** A shared screen is read at least this often. */
const SCREEN_MILLISECONDS = 200;

interface Listener {
  /** `reader` is the number of the one that found them, and `region` the part of the frame that it got. */
  onFindings: (findings: FrameFindings, reader: number, region: Region) => void;
  onProblem: (error: unknown) => void;
}

interface Reader {
  /** Frames that it has been given and has not answered. */
  load: number;
  /** The number of the last frame that it was given. */
  lastFrame: number;
  /** Keeps its frames in order, however long each takes to copy. */
  handedOver: Promise<unknown>;
}

/** The camera's own planes where the browser gives them, which saves two conversions of every pixel. */
async function grab(video: HTMLVideoElement, { x, y, width, height }: Region): Promise<Pixels | ImageBitmap> {
  const planes = await planesOf(video, [width, height]);
  if (planes) return transfer(planes, [planes.data.buffer]);
  const bitmap = await createImageBitmap(video, x, y, width, height);
  return transfer(bitmap, [bitmap]);
}

export class FramePump {
  readonly #video: HTMLVideoElement;
  readonly #listener: Listener;
  readonly #readers = Array.from({ length: READER_COUNT }, (): Reader => ({
    load: 0,
    lastFrame: 0,
    handedOver: Promise.resolve(),
  }));
  /** The number of the frame that the video shows. */
  #frame = 0;
  #lastShardTime = -Infinity;
  #lastFrameTime = -Infinity;
  #screenTimer: number | undefined;
  #cancel: (() => void) | undefined;

  constructor(video: HTMLVideoElement, listener: Listener) {
    [this.#video, this.#listener] = [video, listener];
  }

  /** Starts to read the video, or with no source stops. */
  follow(source: Source | undefined): void {
    this.#cancel?.();
    this.#cancel = undefined;
    clearInterval(this.#screenTimer);
    if (source) this.#awaitFrame();
    // A hidden page gets no frame callbacks, and neither does a screen that stands still. A hard symbol needs
    // several frames, so a timer supplies them.
    if (source === "screen") this.#screenTimer = setInterval(() => this.#lookAgain(), SCREEN_MILLISECONDS);
  }

  #lookAgain(): void {
    if (performance.now() - this.#lastFrameTime < SCREEN_MILLISECONDS) return;
    for (const reader of this.#readers) reader.lastFrame = this.#frame - 1;
    this.#dispatch();
  }

  #awaitFrame(): void {
    const onFrame = (_: number, facts?: VideoFrameCallbackMetadata): void => {
      this.#awaitFrame();
      this.#frame = facts?.presentedFrames ?? this.#frame + 1;
      this.#lastFrameTime = performance.now();
      this.#dispatch();
    };
    if (typeof this.#video.requestVideoFrameCallback === "function") {
      const handle = this.#video.requestVideoFrameCallback(onFrame);
      this.#cancel = (): void => this.#video.cancelVideoFrameCallback(handle);
    } else {
      const handle = requestAnimationFrame(onFrame);
      this.#cancel = (): void => cancelAnimationFrame(handle);
    }
  }

  #dispatch(): void {
    if (!this.#cancel || this.#video.readyState < HTMLMediaElement.HAVE_CURRENT_DATA) return;
    // In a transfer, all readers get every frame and share its symbols. Otherwise one is enough.
    const isTransfer = performance.now() - this.#lastShardTime < TRANSFER_MILLISECONDS;
    const readers = this.#readers.slice(0, isTransfer ? READER_COUNT : 1);
    for (const [index, reader] of readers.entries()) {
      const hasRoom = reader.load < (isTransfer ? TRANSFER_QUEUE : 1);
      if (hasRoom && reader.lastFrame !== this.#frame) void this.#read(reader, [index, readers.length]);
    }
  }

  async #read(reader: Reader, share: [number, number]): Promise<void> {
    const facts = { time: performance.now(), hasSkipped: this.#frame > reader.lastFrame + 1, share };
    const region = visibleRegion(this.#video);
    [reader.load, reader.lastFrame] = [reader.load + 1, this.#frame];
    try {
      // A frame can be missing for a moment, as when the phone is turned.
      const grabbed = grab(this.#video, region).catch(() => undefined);
      const ready = Promise.all([grabbed, worker(`reader ${share[0]}`), reader.handedOver]);
      reader.handedOver = ready.catch(() => undefined);
      const [frame, remote] = await ready;
      const findings = frame && (await remote.readFrame(frame, facts));
      if (findings?.shards.length) this.#lastShardTime = performance.now();
      if (findings) this.#listener.onFindings(findings, share[0], region);
    } catch (error) {
      this.#listener.onProblem(error);
    }
    reader.load -= 1;
    this.#dispatch();
  }
}
