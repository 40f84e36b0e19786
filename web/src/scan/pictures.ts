// The ways that pictures come in: chosen, taken, pasted and dropped.

import { byId } from "../ui/dom.ts";
import { onDrop } from "../ui/drops.ts";

export function onPictures(take: (files: File[]) => void): void {
  // Android's picker offers no camera, so taking a photo has an input of its own.
  for (const input of ["pictures", "photo"].map((id) => byId(id, HTMLInputElement))) {
    input.addEventListener("change", () => {
      take([...(input.files ?? [])]);
      // Or the same file could not be chosen twice.
      input.value = "";
    });
  }
  const view = byId("scan-view", HTMLElement);
  onDrop(view, (files) => take([...files]));
  document.addEventListener("paste", (event) => {
    // In the other views, text that is copied from a document often comes with a picture of itself.
    if (view.hidden || !event.clipboardData?.files.length) return;
    event.preventDefault();
    take([...event.clipboardData.files]);
  });
}
