// Makes the symbol that Create shows, and works out what to offer when there is none.

import {
  type Barcode,
  type Bytes,
  capacity,
  type DrawOptions,
  type EcLevel,
  encode,
  encodeFields,
  Hcc2dError,
  type Mode,
  type RgbaPixels,
} from "hcc2d";

import { levelsOf } from "../ui/modes.ts";

/** A PDF's modules are this wide, unless the symbol would then not fit on a sheet. */
const PDF_MODULE_MILLIMETRES = 1.5;
const PDF_MAX_MILLIMETRES = 170;

/** The modes to offer in place of one that is too small. The most widely read comes first. */
const ROOMIER_MODES: Mode[] = ["qr", "hcc2d4", "hcc2d8"];

/** No mode packs more digits than this into the room of one byte. */
const MAX_DIGITS_PER_BYTE = 3;

export type FileType = "png" | "svg" | "pdf";

export type Content = string | File | { kind: string; fields: Record<string, string> };

export interface Choice {
  mode: Mode;
  ecLevel: EcLevel;
}

/** How much the largest symbol holds of what was typed. Digits and capitals may pack tighter than bytes. */
export interface Room {
  unit: "digit" | "character" | "byte";
  used: number;
  most: number;
}

export interface Preview {
  status: "made";
  pixels: RgbaPixels;
  /** It is made beforehand, as a browser shares and copies only just after a tap. */
  png: Bytes;
  version: number;
  room: Room;
}

export type Refusal =
  { status: "too long"; fitting: Choice | undefined } | { status: "bad field"; field: string; fault: string };

let barcode: Barcode | undefined;

function encoded(content: Content, options: Choice & { mask?: number }): Promise<Barcode> {
  const isPlain = typeof content === "string" || content instanceof File;
  return isPlain ? encode(content, options) : encodeFields(content.kind, content.fields, options);
}

function isTooLong(error: unknown): boolean {
  return error instanceof Hcc2dError && error.kind === "over_limit";
}

/** A fixed mask saves most of the time. */
function fits(content: Content, choice: Choice): Promise<boolean> {
  const forget = (made: Barcode): boolean => (made.free(), true);
  return encoded(content, { ...choice, mask: 0 }).then(forget, () => false);
}

/** The least change that makes room: a lower level, and then more colours. */
async function fittingChoice(content: Content, asked: Choice): Promise<Choice | undefined> {
  for (const mode of new Set([asked.mode, ...ROOMIER_MODES])) {
    const levels = levelsOf(mode);
    const highest = levels.includes(asked.ecLevel) ? levels.indexOf(asked.ecLevel) : levels.length - 1;
    for (const ecLevel of levels.slice(0, highest + 1).reverse())
      if (await fits(content, { mode, ecLevel })) return { mode, ecLevel };
  }
  return undefined;
}

const mostRepeats = new Map<string, number>();

/** How many of `letter` fit. The library alone knows how it packs them, so it is asked. */
async function mostOf(letter: string, choice: Choice, bytes: number): Promise<number> {
  const key = JSON.stringify([letter, choice]);
  const known = mostRepeats.get(key);
  if (known !== undefined) return known;
  let [fitting, tooMany] = [bytes, MAX_DIGITS_PER_BYTE * (bytes + 1)];
  while (tooMany - fitting > 1) {
    const middle = (fitting + tooMany) >> 1;
    if (await fits(letter.repeat(middle), choice)) fitting = middle;
    else tooMany = middle;
  }
  mostRepeats.set(key, fitting);
  return fitting;
}

async function roomFor(content: Content, choice: Choice, payloadBytes: number): Promise<Room> {
  const [bytes, text] = [await capacity(choice), typeof content === "string" ? content : ""];
  const [unit, letter] = /^\d+$/.test(text) ? (["digit", "0"] as const) : (["character", "A"] as const);
  const most = /^[\dA-Z $%*+./:-]+$/.test(text) ? await mostOf(letter, choice, bytes) : bytes;
  return { unit: most > bytes ? unit : "byte", used: payloadBytes, most };
}

export const creating = {
  capacity,

  async preview(content: Content, choice: Choice, style: DrawOptions): Promise<Preview | Refusal> {
    barcode?.free();
    barcode = undefined;
    try {
      barcode = await encoded(content, choice);
    } catch (error) {
      if (isTooLong(error)) return { status: "too long", fitting: await fittingChoice(content, choice) };
      const [, field, fault] = /^field `(\w+)` (.*)/s.exec(error instanceof Error ? error.message : "") ?? [];
      if (field && fault) return { status: "bad field", field, fault };
      throw error;
    }
    const { version, payloadBytes } = barcode;
    const [pixels, png] = [barcode.toPixels({ ...style, scale: 1 }), barcode.toPng(style)];
    return { status: "made", pixels, png, version, room: await roomFor(content, choice, payloadBytes) };
  },

  /** The symbol of the latest preview, as a file. */
  draw(type: FileType, style: DrawOptions): Bytes | string {
    if (!barcode) throw new Error("there is no symbol to save");
    if (type === "png") return barcode.toPng(style);
    if (type === "svg") return barcode.toSvg(style);
    const moduleSize = Math.min(PDF_MODULE_MILLIMETRES, PDF_MAX_MILLIMETRES / barcode.width);
    return barcode.toPdf({ ...style, moduleSize });
  },
};
