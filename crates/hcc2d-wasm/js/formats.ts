// The files that a browser does not open, or opens only in part.

const STARTS: [RegExp, string][] = [
  [/^(II[*+]\0|MM\0[*+])/, "TIFF"],
  [/^....ftyp(hei[cmsx]|hev[cx])/s, "HEIC"],
  [/^\s*(.{0,200}\s)?%PDF-/s, "PDF"],
  [/^[^<]{0,20}<[^]*?\bsvg\b/, "SVG"],
];

/** The name of the file's format, if it is one of them. */
export async function documentFormatOf(file: Blob): Promise<string | undefined> {
  const start = String.fromCharCode(...new Uint8Array(await file.slice(0, 2048).arrayBuffer()));
  return STARTS.find(([pattern]) => pattern.test(start))?.[1];
}
