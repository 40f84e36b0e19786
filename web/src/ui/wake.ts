// Keeps the screen on. A browser drops the lock whenever the page is hidden, so it is taken again on return.
//
// Safari grants the first lock only just after a tap, so turn this on in the tap's own handler.

export class ScreenWaker {
  #isWanted = false;
  #lock: Promise<WakeLockSentinel | undefined> | undefined;

  constructor() {
    document.addEventListener("visibilitychange", () => this.#update());
  }

  set isOn(isWanted: boolean) {
    if (isWanted === this.#isWanted) return;
    this.#isWanted = isWanted;
    this.#update();
  }

  #update(): void {
    void this.#lock?.then((lock) => lock?.release());
    const canLock = this.#isWanted && !document.hidden && "wakeLock" in navigator;
    // A low battery is a reason to be refused. The screen then dims as usual.
    this.#lock = canLock ? navigator.wakeLock.request("screen").catch(() => undefined) : undefined;
  }
}
