// Results have the fields of `hcc2d decode --json`, named in camel case like the options.
// Beside each base64 field, the same bytes are a Uint8Array.

import type { ErrorKind } from "./error.ts";
import type { Mode } from "./options.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

/** Four [x, y] in pixels, from the symbol's own top left. */
export type Corners = [number, number][];

/** The fields of a text that follows a convention. They are a stranger's text: see `printable`. */
export interface Meaning {
  /** `wifi`, `contact`, `event`, `otp`, `place`, `phone`, `sms`, `email`, `web` or `payment`. More may come. */
  kind: string;
  /** A name may repeat. A contact's phone number, mail address or web address has a link, and may have a label such as `mobile`. */
  fields: { name: string; value: string; link: string | null; label: string | null }[];
  /** What to open if the person asks for it. Its scheme is a known one. */
  link: string | null;
  /** A contact as contact.vcf, or an event as event.ics. */
  export: { name: string; text: string } | null;
  /** The further contacts or events of the same text. */
  others: Meaning[];
}

export interface Payload {
  bytes: Bytes;
  payloadBase64: string;
  /** @deprecated Use `payloadBase64`. */
  payload_base64: string;
  /** A stranger's text, or `null` for binary data and files. See `printable`. */
  text: string | null;
  charset: { name: string; guessed: boolean } | null;
  /** The file in an HCC2DF container. See `safeName`. */
  file: {
    name: string;
    content: Bytes;
    contentBase64: string;
    /** @deprecated Use `contentBase64`. */
    content_base64: string;
  } | null;
  fileError: string | null;
  /** @deprecated Use `fileError`. */
  file_error: string | null;
  eci: number | null;
  gs1: boolean;
  /** The transfer that this is a piece of. Give `bytes` to a `Receiver`. */
  shard: {
    fileName: string;
    /** @deprecated Use `fileName`. */
    file_name: string;
    fileSize: number;
    /** @deprecated Use `fileSize`. */
    file_size: number;
  } | null;
  /** The sheet of a paper backup, from 1, that this is the label of. Give `bytes` to a `Receiver`. */
  sheet: { number: number; count: number } | null;
  /** It is `null` for one part of a structured-append set. */
  meaning: Meaning | null;
}

/** A symbol that was read. */
export interface Decoded extends Payload {
  format: Mode;
  version: number;
  ecLevel: string;
  /** @deprecated Use `ecLevel`. */
  ec_level: string;
  mask: number;
  /** Codewords that error correction changed. */
  corrected: number;
  page: number;
  corners: Corners;
  structuredAppend: { index: number; count: number; parity: number } | null;
  /** @deprecated Use `structuredAppend`. */
  structured_append: { index: number; count: number; parity: number } | null;
}

/** A symbol that was seen and not read. */
export interface Unread {
  format: Mode;
  version: number;
  page: number;
  corners: Corners;
  /**
   * `no_color`, `cut_off`, `too_small`, `too_dark`, `blurred`, `damaged` or `unknown_content`, or for a
   * print that lacks an ink, `no_cyan`, `no_magenta` or `no_yellow`.
   */
  cause: string;
}

export interface Report {
  symbols: Decoded[];
  unread: Unread[];
  /** The structured-append sets that these symbols completed. */
  joined: Payload[];
  /** Whether the search reached its limit of work, so that symbols may be missing. */
  cutShort: boolean;
  /** @deprecated Use `cutShort`. */
  cut_short: boolean;
}

export interface PictureReport extends Report {
  /** Why no symbol was read, or the limit that the picture passed. */
  error: string | null;
  errorKind: ErrorKind | null;
  /** @deprecated Use `errorKind`. */
  error_kind: ErrorKind | null;
  /** Whether the file is locked, and the passphrase was missing or wrong. */
  needsPassphrase: boolean;
  /** How many pages the file has. */
  pages: number;
  /** What to try about that. */
  help: string | null;
}

/** Its `symbols` are those that have just come into view. */
export interface FrameReport extends Report {
  /** From 0. */
  frame: number;
  /** The corners of every symbol that was read in this frame, new or not. */
  outlines: Corners[];
  /** What the person holding the camera could do better. */
  hint: string | null;
  /**
   * What to change if few of a transfer's symbols have read lately: `move_closer`, `hold_still`, or the speed
   * to send at: `send_for_webcam`, `send_carefully` or `send_black_and_white` (the speed `plain`).
   */
  advice: string | null;
}
