// The live picture. The camera runs only while it is wanted and can be seen.

import { byId } from "../ui/dom.ts";
import { save } from "../ui/handover.ts";
import { coalesced } from "../ui/latest.ts";
import { currentView, onView } from "../ui/navigation.ts";
import { recall, remember } from "../ui/remembered.ts";
import { toast } from "../ui/toast.ts";
import { ScreenWaker } from "../ui/wake.ts";
import { CameraControls } from "./camera-controls.ts";
import { stop } from "./camera.ts";
import { deviceOf, openLens } from "./lens.ts";
import { visibleRegion } from "./region.ts";

/** A camera that gives no frame in this time never will. */
const FIRST_FRAME_MILLISECONDS = 5000;

const CHOICE = "camera";

interface Listener {
  /** The camera has started or stopped. */
  onRunning: (isRunning: boolean) => void;
  onProblem: (error: unknown) => void;
}

export class Viewfinder {
  readonly #video = byId("video", HTMLVideoElement);
  readonly #frame = byId("viewfinder", HTMLElement);
  readonly #startButton = byId("start-camera", HTMLButtonElement);
  readonly #stopButton = byId("stop-camera", HTMLButtonElement);
  readonly #listener: Listener;
  readonly #controls: CameraControls;
  /** One change at a time, because opening a camera takes long enough for the wish to change. */
  readonly #update = coalesced(() => this.#followWish());
  readonly #waker = new ScreenWaker();
  #isWanted = false;
  #deviceId = recall(CHOICE);
  #firstFrameTimer: number | undefined;
  #stream: MediaStream | undefined;

  constructor(listener: Listener) {
    this.#listener = listener;
    this.#controls = new CameraControls((deviceId) => {
      this.#deviceId = deviceId;
      // Phones open one camera at a time.
      this.#release();
      this.#update();
    });
    this.#startButton.addEventListener("click", () => this.#want(true));
    this.#stopButton.addEventListener("click", () => this.#want(false));
    byId("save-frame", HTMLButtonElement).addEventListener("click", () => this.#saveFrame());
    this.#video.addEventListener("resize", () => {
      this.#frame.style.setProperty("--shape", `${this.#video.videoWidth} / ${this.#video.videoHeight}`);
    });
    this.#video.addEventListener("loadeddata", () => {
      clearTimeout(this.#firstFrameTimer);
      remember(CHOICE, this.#deviceId);
    });
    document.addEventListener("visibilitychange", this.#update);
    onView(this.#update);
  }

  /** Takes note of each frame, to help a lens that cannot focus so close. */
  noteBlur(isBlurred: boolean): void {
    this.#controls.noteBlur(isBlurred);
  }

  #want(isWanted: boolean): void {
    const hadFocus =
      this.#frame.contains(document.activeElement) || document.activeElement === this.#startButton;
    this.#isWanted = isWanted;
    this.#waker.isOn = isWanted;
    this.#frame.hidden = !isWanted;
    byId("welcome", HTMLElement).hidden = isWanted;
    if (hadFocus) (isWanted ? this.#stopButton : this.#startButton).focus();
    this.#update();
  }

  async #followWish(): Promise<void> {
    this.#waker.isOn = this.#isWanted && currentView() === "scan";
    if (!this.#isWanted || document.hidden || currentView() !== "scan") return this.#release();
    if (this.#stream) return;
    try {
      this.#stream = await openLens(this.#deviceId);
      if (this.#deviceId && this.#deviceId !== deviceOf(this.#stream)) {
        this.#forgetChoice();
        toast("That camera did not open, so this is another.");
      }
      this.#firstFrameTimer = setTimeout(() => this.#handleSilence(), FIRST_FRAME_MILLISECONDS);
      this.#video.srcObject = this.#stream;
      // This is refused only if the stream has been taken away again.
      this.#video.play().catch(() => undefined);
      this.#listener.onRunning(true);
      for (const track of this.#stream.getVideoTracks()) {
        track.addEventListener("ended", () => this.#handleLoss());
        await this.#controls.attach(track);
      }
    } catch (error) {
      this.#want(false);
      this.#listener.onProblem(error);
    }
  }

  #forgetChoice(): void {
    this.#deviceId = undefined;
    remember(CHOICE, undefined);
  }

  /** The viewfinder stays, as it has the choice of another camera. */
  #handleSilence(): void {
    this.#forgetChoice();
    this.#listener.onProblem(
      new Error(
        "The camera gives no picture. Choose another camera, or close other apps that use it and start it again.",
      ),
    );
  }

  /** The camera was unplugged, or taken by another app. A hidden page gets it back on return. */
  #handleLoss(): void {
    this.#release();
    if (document.hidden) return;
    this.#want(false);
    this.#listener.onProblem(new Error("The camera stopped. Another app may have taken it. Start it again."));
  }

  #release(): void {
    if (!this.#stream) return;
    clearTimeout(this.#firstFrameTimer);
    stop(this.#stream);
    this.#stream = undefined;
    this.#video.srcObject = null;
    this.#listener.onRunning(false);
  }

  /** As PNG at the camera's own resolution, so that a bug report has just what the reader saw. */
  #saveFrame(): void {
    const canvas = document.createElement("canvas");
    const { x, y, width, height } = visibleRegion(this.#video);
    [canvas.width, canvas.height] = [width, height];
    canvas.getContext("2d")?.drawImage(this.#video, -x, -y);
    canvas.toBlob((png) => png && save(`hcc2d-frame-${Date.now()}.png`, png));
  }
}
