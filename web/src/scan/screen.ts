// This device's own screen as the picture to read. The browser asks which screen or window, each time.

/** Phones cannot share their screen with a page. */
export function canReadScreen(): boolean {
  return "mediaDevices" in navigator && "getDisplayMedia" in navigator.mediaDevices;
}

/** Throws a message for the user. */
export async function openScreen(): Promise<MediaStream> {
  // Without a large size, Safari scales a screen down. This tab would only show itself.
  const video = { width: { ideal: 3840 }, height: { ideal: 2160 }, frameRate: { ideal: 30 } };
  const options = { audio: false, video, selfBrowserSurface: "exclude" };
  try {
    const stream = await navigator.mediaDevices.getDisplayMedia(options);
    for (const track of stream.getVideoTracks()) track.contentHint = "detail";
    return stream;
  } catch (cause) {
    const advice =
      "On a Mac, the browser must also be allowed under Screen Recording in the system's settings.";
    throw new Error(`No screen was shared. Try again, and choose a screen or a window. ${advice}`, { cause });
  }
}
