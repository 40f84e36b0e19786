// Makes the screens of a transfer, and the sheets of a backup.

import { transfer } from "comlink";
import {
  type Backup,
  backUp,
  type BackupOptions,
  type Bytes,
  checkEncryption,
  encode,
  type RgbaPixels,
  type SendOptions,
  Sender,
} from "hcc2d";

export interface Plan {
  screenCount: number;
  symbolsPerPass: number;
  /** The shortest time that the transfer can take. */
  seconds: number;
  notes: (string | null)[];
  /** The speeds that it can change to while it plays, and the one that it starts at. */
  steps: { description: string; screensPerSecond: number; symbolsPerScreen: number }[];
  start: number;
}

let backup: Backup | undefined;
let senders: Sender[] = [];

export const writing = {
  checkEncryption,

  /** A QR Code that any phone's camera reads, at one pixel a module. */
  async plainSymbol(text: string): Promise<RgbaPixels> {
    const symbol = await encode(text, { mode: "qr", ecLevel: "L" });
    const pixels = symbol.toPixels({ scale: 1 });
    symbol.free();
    return pixels;
  },

  async plan(file: File, options: SendOptions): Promise<Plan> {
    for (const earlier of senders.splice(0)) earlier.free();
    const sender = await Sender.create(file, options);
    const { steps, start } = sender.ladder(options.screenSize);
    const notes = [sender.fasterSpeeds(options.screenSize), ...sender.warnings];
    senders = steps.map((step) => step.sender);
    sender.free();
    return {
      screenCount: sender.screenCount,
      symbolsPerPass: sender.screenCount * sender.symbolsPerScreen,
      seconds: sender.neededScreens / sender.screensPerSecond,
      notes,
      steps: steps.map(({ description, sender: { screensPerSecond, symbolsPerScreen } }) => ({
        description,
        screensPerSecond,
        symbolsPerScreen,
      })),
      start,
    };
  },

  async planSheets(file: File, options: BackupOptions): Promise<Omit<Backup, "toPdf" | "free">> {
    backup?.free();
    backup = undefined;
    backup = await backUp(file, options);
    const { sheets, neededSheets, needsColor, warnings } = backup;
    return { sheets, neededSheets, needsColor, warnings };
  },

  drawSheets(): Bytes {
    if (!backup) throw new Error("there is no file to print");
    return backup.toPdf();
  },

  /** The latest plan's screen at one of its steps, after this many symbols. It has one pixel a module. */
  screen(step: number, symbols: number): RgbaPixels {
    const sender = senders[step];
    if (!sender) throw new Error("there is no file to send");
    const pixels = sender.screenAfter(symbols, { scale: 1 });
    return transfer(pixels, [pixels.data.buffer]);
  },
};
