// Reads camera frames and picture files.

import { type Corners, type Pixels, Reader, type ReadOptions, Scanner } from "hcc2d";

import { type Findings, findingsOf } from "./findings.ts";
import { sentences } from "../ui/words.ts";

export interface FrameFindings extends Findings {
  read: Corners[];
  unread: Corners[];
  hint: string | null;
  advice: string | null;
  /** Whether nothing was read, and a symbol was out of focus. */
  isBlurred: boolean;
}

export interface FrameFacts {
  time: number;
  /** Whether this reader missed frames since its last one. */
  hasSkipped: boolean;
  /** This reader's number, and how many get the frame. */
  share: [number, number];
}

export interface PictureFindings extends Findings {
  /** Why nothing was read, or why something may be missing. */
  problem: string;
  /** Whether the problem is only that nothing was seen. */
  isBlank: boolean;
  needsPassphrase: boolean;
  /** The number of pages in the whole file. */
  pages: number;
}

/** Heavy blur also mixes a symbol's colours into grey. */
const BLUR_CAUSES = ["blurred", "no_color"];

let scanner: Promise<Scanner> | undefined;
let reader: Promise<Reader> | undefined;

export const reading = {
  async readFrame(
    frame: Pixels | ImageBitmap,
    { time, hasSkipped, share }: FrameFacts,
  ): Promise<FrameFindings> {
    try {
      const own = await (scanner ??= Scanner.create());
      await own.share(...share);
      if (hasSkipped) await own.noteSkippedFrames();
      const report = await own.scan(frame, time);
      const unread = report.unread.map((symbol) => symbol.corners);
      const isBlurred =
        report.outlines.length === 0 && report.unread.some(({ cause }) => BLUR_CAUSES.includes(cause));
      return {
        ...(await findingsOf(report)),
        read: report.outlines,
        unread,
        hint: report.hint,
        advice: report.advice,
        isBlurred,
      };
    } finally {
      if (frame instanceof ImageBitmap) frame.close();
    }
  },

  async logbook(): Promise<Record<string, unknown> | undefined> {
    return (await scanner)?.logbook();
  },

  async readPicture(
    picture: Blob,
    ofFile: Pick<ReadOptions, "pages" | "passphrase">,
  ): Promise<PictureFindings> {
    const report = await (await (reader ??= Reader.create())).inspect(picture, ofFile);
    const isPartial = report.cutShort || report.unread.length > 0;
    const problem = report.error
      ? sentences(report.error, report.help)
      : sentences(isPartial ? "it may hold more symbols than could be read" : null);
    const { pages, needsPassphrase } = report;
    const isBlank = report.errorKind === "nothing_found" && !isPartial;
    return { ...(await findingsOf(report)), problem, isBlank, needsPassphrase, pages };
  },
};
