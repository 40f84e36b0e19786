// What the reader saw, saved for a bug report. Nothing here runs unless it is asked for.

import { downloadZip } from "client-zip";

import { save } from "../ui/handover.ts";
import { startedReaders } from "../workers/start.ts";
import { abilitiesOf } from "./camera.ts";
import { visibleRegion } from "./region.ts";

/** Frames in a row, because a torn symbol is read from two or three. */
const FRAMES_KEPT = 4;

/** A screen that stands still has no next frame. */
const MAX_WAIT_MILLISECONDS = 200;

/** At the camera's own resolution, so that it is just what the reader saw. */
function copyFrame(video: HTMLVideoElement): HTMLCanvasElement {
  const canvas = document.createElement("canvas");
  const { x, y, width, height } = visibleRegion(video);
  [canvas.width, canvas.height] = [width, height];
  canvas.getContext("2d")?.drawImage(video, -x, -y);
  return canvas;
}

function pngOf(canvas: HTMLCanvasElement): Promise<Blob> {
  return new Promise((resolve, reject) =>
    canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("the camera has given no frame yet")))),
  );
}

function nextFrame(video: HTMLVideoElement): Promise<unknown> {
  return new Promise((resolve) => {
    if ("requestVideoFrameCallback" in video) video.requestVideoFrameCallback(resolve);
    setTimeout(resolve, MAX_WAIT_MILLISECONDS);
  });
}

/** The ids are removed, as they would let someone recognise the device. */
function withoutIds(facts: object): object {
  return { ...facts, deviceId: undefined, groupId: undefined };
}

export async function saveFrame(video: HTMLVideoElement): Promise<void> {
  save(`hcc2d-frame-${Date.now()}.png`, await pngOf(copyFrame(video)));
}

export async function saveReport(video: HTMLVideoElement, track: MediaStreamTrack): Promise<void> {
  const frames = [copyFrame(video)];
  while (frames.length < FRAMES_KEPT) frames.push(await nextFrame(video).then(() => copyFrame(video)));
  const report = {
    browser: navigator.userAgent,
    cores: navigator.hardwareConcurrency,
    settings: withoutIds(track.getSettings()),
    capabilities: withoutIds(abilitiesOf(track)),
    readers: await Promise.all(startedReaders().map(async (reader) => (await reader).logbook())),
  };
  const files = [new File([JSON.stringify(report, null, 2)], "report.json")];
  for (const [index, frame] of frames.entries())
    files.push(new File([await pngOf(frame)], `frame-${index + 1}.png`));
  save(`hcc2d-report-${Date.now()}.zip`, await downloadZip(files).blob());
}
