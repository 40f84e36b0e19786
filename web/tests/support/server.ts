// A plain static host on the loopback address. It serves the app below a sub-path, with no special headers.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { text } from "node:stream/consumers";

export const DIST = join(import.meta.dirname, "../../dist");
const SUB_PATH = "/some/folder/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export interface Host {
  url: string;
  /** The body of every answer so far. */
  served: Buffer[];
  /** Files to serve in place of the app's own, or beside them. */
  replaced: Map<string, string | Buffer>;
  /** The body of every POST so far. */
  posted: string[];
  close(): void;
}

export async function startHost(folder = DIST): Promise<Host> {
  const [served, replaced, posted]: [Buffer[], Host["replaced"], string[]] = [[], new Map(), []];
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname.replace(/\/$/, "/index.html");
    const file = path.startsWith(SUB_PATH) ? join(folder, path.slice(SUB_PATH.length)) : "";
    if (request.method === "POST") posted.push(await text(request));
    const body = replaced.get(path.slice(SUB_PATH.length)) ?? (await readFile(file).catch(() => undefined));
    if (body) served.push(Buffer.from(body));
    response.writeHead(body ? 200 : 404, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
    });
    response.end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`,
    served,
    replaced,
    posted,
    close: () => server.close().closeAllConnections(),
  };
}
