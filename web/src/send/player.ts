// Shows screens in step with the display: each for the same whole number of refreshes.

/** Screens made ahead of time, so that a slow one does not break the rhythm. */
const AHEAD = 6;

/** The display's interval is the median of this many. */
const INTERVALS_KEPT = 15;

/** A screen may be this much shorter than asked, so that a 59.94 Hz display counts as 60. */
const SLACK = 0.05;

interface Show<Screen> {
  perSecond: number;
  make: (number: number) => Promise<Screen>;
  show: (screen: Screen) => void;
  fail: (error: unknown) => void;
}

/** Plays until the returned function is called. */
export function play<Screen>({ perSecond, make, show, fail }: Show<Screen>): () => void {
  const ready = new Map<number, Screen>();
  const intervals: number[] = [];
  let [next, lastTime, shownTime] = [0, NaN, -Infinity];
  let isPlaying = true;

  // An error from a screen of an earlier show must not end this one.
  const onError = (error: unknown): void => (isPlaying ? fail(error) : undefined);
  const order = (number: number): void =>
    void make(number).then((screen) => ready.set(number, screen), onError);
  const onRefresh = (time: number): void => {
    handle = requestAnimationFrame(onRefresh);
    if (time > lastTime) intervals.push(time - lastTime);
    if (intervals.length > INTERVALS_KEPT) intervals.shift();
    lastTime = time;
    const interval = [...intervals].sort((a, b) => a - b)[intervals.length >> 1] ?? 1000 / 60;
    const refreshes = Math.ceil((1 - SLACK) * (1000 / perSecond / interval));

    const screen = ready.get(next);
    if (screen === undefined || time - shownTime < (refreshes - 0.5) * interval) return;
    show(screen);
    ready.delete(next);
    order(next + AHEAD);
    [next, shownTime] = [next + 1, time];
  };

  for (let number = 0; number < AHEAD; number += 1) order(number);
  let handle = requestAnimationFrame(onRefresh);
  return () => {
    isPlaying = false;
    cancelAnimationFrame(handle);
  };
}
