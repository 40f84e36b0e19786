// A look into a received file. It is drawn as pixels or written as text, so nothing in it can run.

import { make } from "../ui/dom.ts";
import { worker } from "../workers/start.ts";

/** A larger picture could take more memory than a phone gives a page. */
const MAX_PICTURE_BYTES = 16 << 20;
const MAX_PICTURE_SIDE = 640;
const MAX_TEXT_BYTES = 4000;

async function pictureOf(file: Blob): Promise<HTMLElement | undefined> {
  const bitmap = file.size <= MAX_PICTURE_BYTES && (await createImageBitmap(file).catch(() => undefined));
  if (!bitmap) return undefined;
  const canvas = make("canvas", "file-preview");
  const scale = Math.min(1, MAX_PICTURE_SIDE / Math.max(bitmap.width, bitmap.height));
  [canvas.width, canvas.height] = [Math.ceil(scale * bitmap.width), Math.ceil(scale * bitmap.height)];
  canvas.getContext("2d")?.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  bitmap.close();
  canvas.setAttribute("role", "img");
  canvas.setAttribute("aria-label", "The picture in the file");
  return canvas;
}

async function textOf(file: Blob): Promise<HTMLElement | undefined> {
  // As a stream, so that a letter which the limit cuts in two is left out.
  const text = new TextDecoder().decode(await file.slice(0, MAX_TEXT_BYTES).arrayBuffer(), { stream: true });
  if (!text || /[\0\uFFFD]/.test(text) || text.startsWith("%PDF")) return undefined;
  const shown = await (await worker("receiver")).printable(text);
  const element = make("pre", "file-preview", shown, file.size > MAX_TEXT_BYTES ? "…" : "");
  // It scrolls, and the keyboard must be able to do that.
  element.tabIndex = 0;
  return element;
}

/** Puts a preview after `anchor`, if the file is a picture or a text. */
export function addPreview(file: Blob, anchor: Element): void {
  textOf(file)
    .then((text) => text ?? pictureOf(file))
    .then((preview) => preview && anchor.after(preview))
    // The file can be saved all the same.
    .catch(() => undefined);
}
