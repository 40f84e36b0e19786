// Which of a phone's lenses to open. The browser's own choice is often one that cannot focus.

import { abilitiesOf, cameras, openCamera, stop } from "./camera.ts";

/** Safari tells nothing about focus, and its choice is then left alone. */
function lacksFocus(stream: MediaStream): boolean {
  const modes = stream.getVideoTracks().map(abilitiesOf)[0]?.focusMode;
  return modes !== undefined && !modes.includes("continuous");
}

function isRear(camera: MediaDeviceInfo): boolean {
  const facing =
    "getCapabilities" in camera ? (camera as InputDeviceInfo).getCapabilities().facingMode : undefined;
  return facing?.includes("environment") || /\b(back|rear)\b/i.test(camera.label);
}

export function deviceOf(stream: MediaStream): string | undefined {
  return stream.getVideoTracks()[0]?.getSettings().deviceId;
}

/** The `chosen` lens if it opens, or else a rear one that can focus, or else any. */
export async function openLens(chosen: string | undefined): Promise<MediaStream> {
  const own = chosen && (await openCamera(chosen).catch(() => undefined));
  if (own) return own;
  const usual = await openCamera(undefined);
  const rear = lacksFocus(usual) ? (await cameras()).filter(isRear) : [];
  const others = rear.filter(({ deviceId }) => deviceId !== deviceOf(usual));
  if (others.length === 0) return usual;
  // Phones open one camera at a time.
  stop(usual);
  for (const { deviceId } of others) {
    const stream = await openCamera(deviceId).catch(() => undefined);
    if (stream && !lacksFocus(stream)) return stream;
    if (stream) stop(stream);
  }
  return openCamera(undefined);
}
