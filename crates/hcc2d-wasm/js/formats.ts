// Recognises the files that a browser does not open, or opens only in part.

/* eslint-disable no-control-regex -- The patterns are of bytes. */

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

/** Signs of several pictures, or of samples with more than eight bits. A false alarm costs only a download. */
const SIGNS_OF_MORE = [
  // In a PNG, the depth is byte 24. An animation has a chunk of its own.
  /^\x89PNG(.{20}\x10|.*?(\0\0\0\x08acTL|IEND....[\0\s]*\x89PNG))/s,
  // In a WebP, a bit of byte 20 marks an animation.
  /^RIFF....WEBP(VP8X....[\x02\x06\x0A\x0E\x12\x16\x1A\x1E\x22\x26\x2A\x2E\x32\x36\x3A\x3E]|.*?RIFF....WEBP)/s,
  // Each frame of a GIF has a block that times it.
  /^GIF8(.*?\x21\xF9\x04){2}/s,
  // A phone's photo lists the other pictures in its file, and they are no pages.
  /^\xFF\xD8(?!.*?(MPF\0|Container:Directory|GImage:)).*?\xFF\xD9[\0\s]*\xFF\xD8\xFF/s,
];

/** Whether a browser would show only the file's first picture, or only the top eight bits of its samples. */
export async function hasMoreThanBrowsersShow(file: Blob): Promise<boolean> {
  const [bytes, pieces] = [new Uint8Array(await file.arrayBuffer()), [] as string[]];
  for (let start = 0; start < bytes.length; start += 8192)
    pieces.push(String.fromCharCode.apply(null, bytes.subarray(start, start + 8192) as unknown as number[]));
  const text = pieces.join("");
  return SIGNS_OF_MORE.some((sign) => sign.test(text));
}
