// Opening a camera, and what to tell someone when it will not open.

/** What Chrome and Safari add to the standard's types. */
export interface Abilities extends MediaTrackCapabilities {
  torch?: boolean | boolean[];
  zoom?: { min: number; max: number; step?: number };
  focusMode?: string[];
  /** In metres. */
  focusDistance?: { min: number };
}

export interface Adjustment extends MediaTrackConstraintSet {
  torch?: boolean;
  zoom?: number;
  focusMode?: string;
}

const DENIED =
  "The camera is blocked for this page. Allow it in the browser's site settings, which are beside the address, " +
  "and try again. You can also choose a picture.";
const MISSING = "No camera was found. Connect one, or choose a picture.";
const BUSY = "The camera is busy. Close any other app or tab that is using it, and try again.";
const INSECURE =
  "A browser only lets a secure page use the camera. Open this app at an https:// address, or on localhost. " +
  "You can still choose a picture.";
const UNSUPPORTED =
  "This browser offers no camera. Open the page in Safari, Chrome or Firefox, or choose a picture.";

/** By the name of the error from `getUserMedia`. Firefox reports a busy camera as an abort. */
const ADVICE: Record<string, string> = {
  NotAllowedError: DENIED,
  SecurityError: DENIED,
  NotFoundError: MISSING,
  OverconstrainedError: MISSING,
  NotReadableError: BUSY,
  AbortError: BUSY,
};

/** At this many frames a second, each of a fast sender's screens is whole in one frame. */
const BEST_RATE = 60;

/**
 * Some browsers give the best rate only when they are asked for exactly that. It must not cost resolution: the
 * reader joins torn frames, but cannot make up for modules that are too small.
 */
async function insistOnBestRate(track: MediaStreamTrack): Promise<void> {
  const [asked, { width, height, frameRate }] = [track.getConstraints(), track.getSettings()];
  if (!width || !height || !frameRate || Math.round(frameRate) >= BEST_RATE) return;
  const pixels = ({ width = 0, height = 0 }: MediaTrackSettings): number => width * height;
  try {
    await track.applyConstraints({ ...asked, frameRate: { exact: BEST_RATE } });
    if (pixels(track.getSettings()) < width * height) await track.applyConstraints(asked);
  } catch {
    // A camera that refuses stays as it was.
  }
}

/** What the camera really gives, which need not be what was asked for. */
export function describeMode(video: HTMLVideoElement, track: MediaStreamTrack): string {
  const { frameRate } = track.getSettings();
  const rate = frameRate ? ` at ${Math.round(frameRate)} frames a second` : "";
  return `${video.videoWidth} × ${video.videoHeight} pixels${rate}`;
}

/** One camera, or the rear one that the browser chooses. Throws a message for the user. */
export async function openCamera(deviceId: string | undefined): Promise<MediaStream> {
  if (!isSecureContext) throw new Error(INSECURE);
  if (!("mediaDevices" in navigator)) throw new Error(UNSUPPORTED);
  // 1080p gives the largest symbol five pixels a module. Browsers take the size in landscape, and turn it themselves.
  const video = { width: { ideal: 1920 }, height: { ideal: 1080 }, frameRate: { ideal: BEST_RATE } };
  const which = deviceId ? { deviceId: { exact: deviceId } } : { facingMode: { ideal: "environment" } };
  try {
    const stream = await navigator.mediaDevices.getUserMedia({ audio: false, video: { ...video, ...which } });
    await Promise.all(stream.getVideoTracks().map(insistOnBestRate));
    return stream;
  } catch (cause) {
    const name = cause instanceof Object && "name" in cause ? String(cause.name) : "";
    throw new Error(ADVICE[name] ?? `The camera did not start (${String(cause)}). Try again.`, { cause });
  }
}

export function abilitiesOf(track: MediaStreamTrack): Abilities {
  // Firefox has this only from version 132.
  return typeof track.getCapabilities === "function" ? track.getCapabilities() : {};
}

/** Returns whether the camera took the change. */
export async function adjust(track: MediaStreamTrack, change: Adjustment): Promise<boolean> {
  try {
    // New constraints replace the earlier ones, which hold the size and the rate.
    await track.applyConstraints({ ...track.getConstraints(), advanced: [change] });
    return true;
  } catch {
    return false;
  }
}

export function stop(stream: MediaStream): void {
  for (const track of stream.getTracks()) track.stop();
}

export async function cameras(): Promise<MediaDeviceInfo[]> {
  return (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "videoinput");
}
