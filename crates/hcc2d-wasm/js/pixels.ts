// Everything that a browser can show, as plain pixels.

import { bytesOf } from "./arguments.ts";
import { Hcc2dError, wrongType } from "./error.ts";

export type PixelFormat = "rgba" | "rgb" | "bgra" | "bgr" | "gray" | "yuyv" | "nv12" | "i420";

/** Rows without padding. An `ImageData` is one. */
export interface Pixels {
  data: Uint8Array | Uint8ClampedArray;
  width: number;
  height: number;
  /** The default is `rgba`, or `rgb` or `gray` if the data has just that length. */
  format?: PixelFormat;
  /** As in a `VideoFrame`: degrees clockwise and then a mirroring, to show the pixels. Corners follow them. */
  rotation?: number;
  flip?: boolean;
}

/** Fits the constructor of `ImageData`. */
export interface RgbaPixels extends Pixels {
  data: Uint8ClampedArray<ArrayBuffer>;
}

/** A picture file as a `Blob` or bytes, pixels, or anything that a canvas draws. */
export type Source = Blob | ArrayBuffer | Uint8Array | Pixels | CanvasImageSource;

/** Safari on iOS draws nothing on a larger canvas. */
const MAX_CANVAS_PIXELS = 4096 * 4096;

/** No phone has the memory to search more. */
const MAX_PIXELS = 1 << 26;

const FRAME_FORMATS: Partial<Record<VideoPixelFormat, PixelFormat>> = {
  I420: "i420",
  NV12: "nv12",
  RGBX: "rgba",
  BGRX: "bgra",
};

/** Kept between frames of a video, because making a canvas is slow. */
let context: OffscreenCanvasRenderingContext2D | null = null;

function sizeOf(source: unknown): [number, number] | undefined {
  if (!(source instanceof Object) || typeof OffscreenCanvas !== "function") return undefined;
  const sized = source as Record<string, unknown>;
  const width = sized.videoWidth ?? sized.naturalWidth ?? sized.displayWidth ?? sized.width;
  const height = sized.videoHeight ?? sized.naturalHeight ?? sized.displayHeight ?? sized.height;
  return typeof width === "number" && typeof height === "number" ? [width, height] : undefined;
}

function checkSize(width: number, height: number): void {
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    const help = "if it is an image or a video, wait until it has loaded";
    throw new Hcc2dError("invalid", `a picture cannot be ${width}×${height} pixels`, help);
  }
  if (width * height > MAX_PIXELS) {
    const message = `the picture has ${width}×${height} pixels, and the limit is ${MAX_PIXELS >> 20} million`;
    throw new Hcc2dError("over_limit", message, "crop it to the symbol, or scale it down");
  }
}

/** In bands, so that a large picture keeps its resolution. */
function drawn(source: CanvasImageSource, width: number, height: number): Pixels {
  const band = Math.min(height, Math.floor(MAX_CANVAS_PIXELS / width));
  if (context?.canvas.width !== width || context.canvas.height !== band) {
    context = new OffscreenCanvas(width, band).getContext("2d", { willReadFrequently: true });
  }
  if (!context) throw new Hcc2dError("unavailable", "the browser has no canvas to spare");
  const drawBand = (on: OffscreenCanvasRenderingContext2D, top: number): Uint8ClampedArray => {
    on.clearRect(0, 0, width, band);
    on.drawImage(source, 0, -top, width, height);
    return on.getImageData(0, 0, width, Math.min(band, height - top)).data;
  };
  try {
    if (band === height) return { data: drawBand(context, 0), width, height, format: "rgba" };
    const data = new Uint8Array(4 * width * height);
    for (let top = 0; top < height; top += band) data.set(drawBand(context, top), 4 * width * top);
    return { data, width, height, format: "rgba" };
  } catch (cause) {
    // As for a picture from another origin. That spoils the canvas for good.
    context = null;
    throw new Hcc2dError("unreadable", `cannot get the picture's pixels: ${String(cause)}`, null, { cause });
  }
}

export async function openInBrowser(file: Blob): Promise<ImageBitmap> {
  try {
    return await createImageBitmap(file);
  } catch (cause) {
    const message = file.size
      ? "it is broken, or not a picture that this browser opens"
      : "the file is empty";
    throw new Hcc2dError("unreadable", message, "convert it to PNG or JPEG", { cause });
  }
}

/** The pixels of anything but a file. */
export function pixelsOf(source: unknown): Required<Pick<Pixels, "format">> & Pixels & { data: Uint8Array } {
  const size = source instanceof Object && "data" in source ? undefined : sizeOf(source);
  if (size) checkSize(...size);
  const pixels = (size ? drawn(source as CanvasImageSource, ...size) : source) as Pixels | null | undefined;
  const data = bytesOf(pixels?.data);
  if (!pixels || !data)
    throw wrongType("a picture: a Blob, a file's bytes, ImageData, a canvas or a video", source);

  const { width, height, rotation, flip } = pixels;
  checkSize(width, height);
  const byLength: Record<number, PixelFormat> = { 1: "gray", 3: "rgb" };
  const format = pixels.format ?? byLength[data.length / (width * height)] ?? "rgba";
  return { data, width, height, format, rotation, flip };
}

/**
 * A video's current frame in the camera's own format, ready to transfer to a worker. That is several
 * times quicker than a canvas. It is `undefined` where the browser cannot do it.
 *
 * With a `middle`, it is only the middle of the frame, of that even width and height as the frame is shown.
 */
export async function planesOf(
  video: HTMLVideoElement | VideoFrame,
  middle?: [number, number],
): Promise<Pixels | undefined> {
  // A browser that does not tell a frame's rotation may still deliver it turned.
  if (typeof VideoFrame !== "function" || !("rotation" in VideoFrame.prototype)) return undefined;
  let frame: (VideoFrame & Pick<Pixels, "rotation" | "flip">) | undefined;
  try {
    frame = new VideoFrame(video);
    const { rotation = 0, flip, visibleRect } = frame;
    const format = frame.format && FRAME_FORMATS[frame.format];
    const shown = [frame.displayWidth, frame.displayHeight];
    const [width = 0, height = 0] = rotation % 180 === 0 ? shown : shown.reverse();
    const isPlain = width === visibleRect?.width && height === visibleRect.height && width % 2 === 0;
    if (!format || !isPlain) return undefined;
    const [across = width, down = height] =
      rotation % 180 === 0 ? (middle ?? []) : [middle?.[1], middle?.[0]];
    // Colour is stored for pairs of pixels, so the margins are even too.
    const [x, y] = [visibleRect.x + 2 * ((width - across) >> 2), visibleRect.y + 2 * ((height - down) >> 2)];
    const options = { rect: { x, y, width: across, height: down } };
    const data = new Uint8Array(frame.allocationSize(options));
    await frame.copyTo(data, options);
    return { data, width: across, height: down, format, rotation, flip };
  } catch {
    return undefined;
  } finally {
    frame?.close();
  }
}
