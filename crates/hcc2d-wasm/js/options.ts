// The options have the defaults of the command line's flags.

export type Mode = "hcc2d4" | "hcc2d8" | "color16" | "qr" | "microqr" | "rmqr" | "hanxin";

/** Restores about 7%, 15%, 25% or 30% of a symbol. */
export type EcLevel = "L" | "M" | "Q" | "H";

/** The standard colours for screens, and for print. */
export type Palette = "model1" | "model2";

export interface ReadOptions {
  /** How long to keep trying. The default is `normal`. */
  effort?: "fast" | "normal" | "thorough";
  /** Looks only for these. */
  formats?: Mode[];
  classifier?: "adaptive" | "euclidean";
  /** The character set of text that declares none, such as `gbk`. The default is a guess. */
  charset?: string;
  /** Reads only these pages of a file, as in `2-5,9`. */
  pages?: string;
  /** Opens a locked PDF. */
  passphrase?: string;
}

export interface EncodeOptions {
  /** The default is `hcc2d4`. */
  mode?: Mode;
  /** The default is `Q`, or `L` for Micro QR and `M` for rMQR. */
  ecLevel?: EcLevel;
  /** A number, or a name such as `M3` or `R7x43`. The default is the smallest that fits. */
  version?: number | string;
  mask?: number;
  /** Declares the character set, in QR and Han Xin. */
  eci?: number | "none";
  /** Marks the text as GS1 data. It may have brackets, as in `(01)09506000134352`. */
  gs1?: boolean;
  /** Stores the payload as a file of this name, compressed if that pays. A `File` brings its own. */
  name?: string;
}

export interface DrawOptions {
  /** Pixels along a module. The default is 12. */
  scale?: number;
  /** Modules of white margin. The default is 4. */
  quietZone?: number;
  palette?: Palette;
  /** Millimetres along a module: the size of an SVG or PDF. */
  moduleSize?: number;
  /** The whole symbol with its margin, as `20mm`, `0.8in`, `300px` or `40x10mm`. Modules keep to whole dots. */
  size?: string;
  /** The printer's dots an inch. The default is 300, if the size is physical. */
  dpi?: number;
  /** The colours of a black and white symbol, as `#036`, `navy` or `transparent`. */
  dark?: string;
  light?: string;
  /** Text below the symbol. */
  caption?: string;
}

/** A meaning's fields by name. One that repeats, such as a contact's phone, has a list. */
export type Fields = Record<string, string | number | string[] | undefined>;

/** In `text`, `fields`, `caption` and `fileName`, `{COLUMN}` is the row's cell, and `{row}` its number. */
export interface LabelOptions extends Omit<EncodeOptions, "name">, DrawOptions {
  text?: string;
  /** With `fields`, in place of a text. */
  kind?: string;
  fields?: Fields;
  /** The default is `{row}.png`. It may also end in `.svg` or `.pdf`. */
  fileName?: string;
  /** Lays the PDF out on sheets. Without it, each label has its own page. */
  tiles?: [columns: number, rows: number];
  paper?: "a4" | "letter";
  /** Millimetres without labels. */
  margins?: [sides: number, topAndFoot: number];
}

/** How much a transfer asks of the camera. `standard` has the official sender's settings. */
export type Speed = "plain" | "careful" | "webcam" | "standard" | "fastest" | "screen";

export interface SendOptions {
  /** Sets the defaults of the mode, level, version, tiles and screens a second. The default is `standard`. */
  speed?: Speed;
  /** The display's pixels, which the faster speeds fill. The default is 1920 by 1080. */
  screenSize?: [width: number, height: number];
  screensPerSecond?: number;
  /** The default is `hcc2d8`. */
  mode?: Mode;
  /** The default is `M`. */
  ecLevel?: EcLevel;
  /** The default is 33. A lower one suits a poorer camera. */
  version?: number;
  /** Parity shards for each data shard. The default is 0.7. */
  parityRatio?: number;
  maxDataShards?: number;
  /** Symbols on each screen. The default is one. */
  tiles?: [columns: number, rows: number];
  /** Short for the speed `fastest` with this `screenSize`. */
  fastestFor?: [width: number, height: number];
  /** Whether the file was encrypted for this sender alone, so that the warnings say what a restart costs. */
  hasNewKey?: boolean;
}

export interface BackupOptions {
  /** What will read the sheets. The default is `camera`. */
  purpose?: "camera" | "scanner" | "fine";
  /** The default is `a4`. */
  paper?: "a4" | "letter";
  /** The default is `hcc2d8`. `qr` suits a black and white printer. */
  mode?: Mode;
  /** The default is `M`. */
  ecLevel?: EcLevel;
  /** Millimetres along a module. The default suits the purpose, and fills the sheets. */
  moduleSize?: number;
  /** How many sheets may be lost. The default is one for every ten that are needed, and at least one. */
  spareSheets?: number;
  /** Text for each sheet, such as an owner or a hint. */
  note?: string;
}
