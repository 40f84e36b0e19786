// Reads picture files, one after another, in a worker that the camera does not share.
//
// A document is read some pages at a time, so that its results come as they are found, and it can be stopped.

import { byId, make, makeCloseButton, removeCard, setText, showProblem } from "../ui/dom.ts";
import { makeQueue } from "../ui/latest.ts";
import { makePassphraseForm } from "../ui/passphrase-form.ts";
import { counted, explain } from "../ui/words.ts";
import type { Findings } from "../workers/findings.ts";
import type { PictureFindings } from "../workers/reading.ts";
import { stopWorker, worker } from "../workers/start.ts";

/** Each step opens the file again, so a long one has no more than this many. */
const MAX_STEPS = 50;

/** The pages of these stand alone. An animation's frames build on each other, so it is read in one step. */
const DOCUMENT = /\.(pdf|tiff?)$/i;

/** One choice of files, from its start until it is read or stopped. */
interface Job {
  symbols: number;
  problems: string[];
  stop: AbortController;
}

export class PictureReader {
  readonly #status = byId("scan-status", HTMLElement);
  readonly #problem = byId("scan-problem", HTMLElement);
  readonly #bar = byId("reading-progress", HTMLProgressElement);
  readonly #take: (found: Findings) => Promise<void>;
  readonly #inTurn = makeQueue();
  #stop = new AbortController();

  constructor(take: (found: Findings) => Promise<void>) {
    this.#take = take;
    byId("stop-reading", HTMLButtonElement).addEventListener("click", () => {
      this.#stop.abort();
      this.#stop = new AbortController();
      stopWorker("pictures");
      byId("pictures", HTMLElement).focus();
    });
  }

  /** It fails only if a `passphrase` was given and is wrong. */
  read(files: File[], passphrase?: string): Promise<void> {
    const job: Job = { symbols: 0, problems: [], stop: this.#stop };
    return this.#inTurn(() => this.#run(job, files, passphrase));
  }

  async #run(job: Job, files: File[], passphrase: string | undefined): Promise<void> {
    const [row, { signal }] = [byId("reading", HTMLElement), job.stop];
    const stopped = new Promise((resolve) => signal.addEventListener("abort", resolve));
    let isLocked = false;
    setText(this.#problem, "");
    row.hidden = false;
    for (const [number, file] of files.entries()) {
      if (signal.aborted) break;
      const advance = (share: number): number => (this.#bar.value = (number + share) / files.length);
      try {
        isLocked =
          (await Promise.race([this.#readFile(job, file, passphrase, advance), stopped])) === "locked";
        if (isLocked && passphrase === undefined) this.#askToUnlock(file);
      } catch (error) {
        job.problems.push(`${file.name}: ${explain(error)}`);
      }
    }
    row.hidden = true;
    const read = job.symbols > 0 ? `Read ${counted(job.symbols, "symbol")}.` : "";
    setText(this.#status, signal.aborted ? `Stopped. ${read}` : read);
    if (job.symbols > 0) document.querySelector(".cards > li")?.scrollIntoView({ block: "center" });
    showProblem(this.#problem, job.problems.join("\n"));
    if (isLocked && passphrase !== undefined) throw new Error("the passphrase is wrong");
  }

  async #readFile(
    job: Job,
    file: File,
    passphrase: string | undefined,
    advance: (share: number) => unknown,
  ): Promise<"locked" | "read"> {
    const steps: Pick<PictureFindings, "isBlank" | "problem">[] = [];
    let [first, count] = [1, 1];
    while (first <= count && !job.stop.signal.aborted) {
      const last = Math.min(count, first + Math.floor(count / MAX_STEPS));
      setText(this.#status, `Reading ${file.name}${count > 1 ? `, page ${first} of ${count}` : ""}…`);
      advance((first - 1) / count);
      const pages = DOCUMENT.test(file.name) ? `${first}-${last}` : undefined;
      const found = await (await worker("pictures")).readPicture(file, { pages, passphrase });
      if (found.needsPassphrase) return "locked";
      job.symbols += found.findings.length + found.shards.length;
      await this.#take(found);
      steps.push({ isBlank: found.isBlank, problem: found.problem });
      [first, count] = [last + 1, pages ? found.pages : 1];
    }
    // Blank pages are mentioned only if all pages are blank.
    const telling = steps.every(({ isBlank }) => isBlank) ? steps : steps.filter(({ isBlank }) => !isBlank);
    const problem = telling.find((step) => step.problem)?.problem;
    if (problem) job.problems.push(`${file.name}: ${problem}`);
    return "read";
  }

  #askToUnlock(file: File): void {
    const form = makePassphraseForm(["Open", "Reading…"], (passphrase) =>
      this.read([file], passphrase).then(() => removeCard(card)),
    );
    const head = make(
      "div",
      "card-head",
      make("p", "note", "Locked"),
      makeCloseButton("Dismiss", () => removeCard(card)),
    );
    const card = make("li", "card", head, make("p", "payload", file.name), form);
    byId("locked-files", HTMLElement).prepend(card);
    form.querySelector("input")?.focus();
  }
}
