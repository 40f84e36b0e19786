// The live picture. The camera runs only while it is wanted and can be seen. A shared screen goes on while
// the page is hidden, as the symbol is in another window.

import { byId, setText } from "../ui/dom.ts";
import { coalesced } from "../ui/latest.ts";
import { currentView, onView } from "../ui/navigation.ts";
import { recall, remember } from "../ui/remembered.ts";
import { toast } from "../ui/toast.ts";
import { ScreenWaker } from "../ui/wake.ts";
import { CameraControls } from "./camera-controls.ts";
import { describeMode, stop } from "./camera.ts";
import { deviceOf, openLens } from "./lens.ts";
import { saveFrame, saveReport } from "./report.ts";
import { canReadScreen, openScreen } from "./screen.ts";

/** A camera that gives no frame in this time is reported as silent. */
const FIRST_FRAME_MILLISECONDS = 5000;

const CHOICE = "camera";

export type Source = "camera" | "screen";

interface Listener {
  /** The picture has started, or with no source has stopped. */
  onRunning: (source: Source | undefined) => void;
  onProblem: (error: unknown) => void;
}

export class Viewfinder {
  readonly #video = byId("video", HTMLVideoElement);
  readonly #frame = byId("viewfinder", HTMLElement);
  readonly #startButton = byId("start-camera", HTMLButtonElement);
  readonly #stopButton = byId("stop-camera", HTMLButtonElement);
  readonly #listener: Listener;
  readonly #controls: CameraControls;
  /** One change runs at a time, because the user may choose something else while a camera is opening. */
  readonly #update = coalesced(() => this.#followWish());
  readonly #waker = new ScreenWaker();
  #wanted: Source | undefined;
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
    this.#startButton.addEventListener("click", () => this.#want("camera"));
    byId("start-screen", HTMLButtonElement).addEventListener("click", () => this.#want("screen"));
    byId("start-screen", HTMLButtonElement).hidden = !canReadScreen();
    this.#stopButton.addEventListener("click", () => this.#want(undefined));
    byId("save-frame", HTMLButtonElement).addEventListener("click", () => {
      saveFrame(this.#video).catch(listener.onProblem);
    });
    byId("save-report", HTMLButtonElement).addEventListener("click", () => {
      if (this.#track) saveReport(this.#video, this.#track).catch(listener.onProblem);
    });
    this.#video.addEventListener("resize", () => {
      this.#frame.style.setProperty("--shape", `${this.#video.videoWidth} / ${this.#video.videoHeight}`);
      if (this.#track) setText(byId("camera-mode", HTMLElement), describeMode(this.#video, this.#track));
      byId("camera-facts", HTMLElement).hidden = !this.#track;
    });
    this.#video.addEventListener("loadeddata", () => {
      clearTimeout(this.#firstFrameTimer);
      // If the camera was only late, this clears the complaint about it.
      listener.onRunning(this.#wanted);
      remember(CHOICE, this.#deviceId);
    });
    document.addEventListener("visibilitychange", this.#update);
    onView(this.#update);
  }

  /** Takes note of each frame, to help a lens that cannot focus so close. */
  noteBlur(isBlurred: boolean): void {
    this.#controls.noteBlur(isBlurred);
  }

  get #track(): MediaStreamTrack | undefined {
    return this.#stream?.getVideoTracks()[0];
  }

  #want(source: Source | undefined): void {
    const [welcome, focused] = [byId("welcome", HTMLElement), document.activeElement];
    const hadFocus = this.#frame.contains(focused) || welcome.contains(focused);
    this.#wanted = source;
    this.#waker.isOn = source !== undefined;
    [this.#frame.hidden, welcome.hidden] = [!source, source !== undefined];
    this.#frame.classList.toggle("is-screen", source === "screen");
    this.#stopButton.setAttribute(
      "aria-label",
      source === "screen" ? "Stop reading the screen" : "Stop camera",
    );
    if (hadFocus) (source ? this.#stopButton : this.#startButton).focus();
    this.#update();
  }

  async #followWish(): Promise<void> {
    const [source, isInView] = [this.#wanted, currentView() === "scan"];
    // A browser shares a screen only just after a tap, so that cannot start again by itself.
    if (source === "screen" && !isInView) return this.#want(undefined);
    this.#waker.isOn = source !== undefined && isInView;
    if (!source || !isInView || (document.hidden && source === "camera")) return this.#release();
    if (this.#stream) return;
    try {
      this.#stream = await (source === "screen" ? openScreen() : this.#openCamera());
      this.#video.srcObject = this.#stream;
      // This is refused only if the stream has been taken away again.
      this.#video.play().catch(() => undefined);
      this.#listener.onRunning(source);
      for (const track of this.#stream.getVideoTracks()) {
        track.addEventListener("ended", () => this.#handleLoss());
        if (source === "screen") this.#controls.hide();
        else await this.#controls.attach(track);
      }
    } catch (error) {
      this.#want(undefined);
      this.#listener.onProblem(error);
    }
  }

  async #openCamera(): Promise<MediaStream> {
    const stream = await openLens(this.#deviceId);
    if (this.#deviceId && this.#deviceId !== deviceOf(stream)) {
      this.#forgetChoice();
      toast("That camera did not open, so this is another.");
    }
    this.#firstFrameTimer = setTimeout(() => this.#handleSilence(), FIRST_FRAME_MILLISECONDS);
    return stream;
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
    // A screen ends when the person stops sharing it, which is no problem.
    if (this.#wanted === "screen") return this.#want(undefined);
    if (document.hidden) return;
    this.#want(undefined);
    this.#listener.onProblem(new Error("The camera stopped. Another app may have taken it. Start it again."));
  }

  #release(): void {
    if (!this.#stream) return;
    clearTimeout(this.#firstFrameTimer);
    stop(this.#stream);
    this.#stream = undefined;
    this.#video.srcObject = null;
    byId("camera-facts", HTMLElement).hidden = true;
    this.#listener.onRunning(undefined);
  }
}
