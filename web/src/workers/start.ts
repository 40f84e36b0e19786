// The page's side of the workers. The module is fetched and compiled once, and handed to each.

import { type Remote, wrap } from "comlink";
import { load } from "hcc2d";

import { IS_ONE_FILE, startScript, unpack } from "./embedded.ts";
import type { Api } from "./worker.ts";
import address from "./worker.ts?worker&url";

/** Each role has a worker of its own, so that none waits for another. A `reader` gets the camera's frames. */
type Role = `reader ${number}` | "pictures" | "receiver" | "writer";

const started = new Map<Role, Promise<Remote<Api>>>();
const threads = new Map<Role, Worker>();

let compiled: Promise<WebAssembly.Module> | undefined;

function module(): Promise<WebAssembly.Module> {
  if (!IS_ONE_FILE) return load();
  return (compiled ??= unpack("hcc2d.wasm").then(async (file) => load(await file.arrayBuffer())));
}

async function start(role: Role): Promise<Remote<Api>> {
  const thread = await startScript("worker.js", address);
  const remote = wrap<Api>(thread);
  const failed = new Promise<never>((_, reject) => {
    thread.addEventListener("error", () =>
      reject(new Error("a part of the app did not load. Go online once, and try again")),
    );
  });
  threads.set(role, thread);
  await Promise.race([module().then((own) => remote.load(own)), failed]);
  if (IS_ONE_FILE && role === "pictures")
    await remote.loadFileFormats(await (await unpack("hcc2d-files.wasm")).arrayBuffer());
  return remote;
}

/** The worker with this role. It starts when it is first needed. */
export function worker(role: Role): Promise<Remote<Api>> {
  const remote = started.get(role) ?? start(role);
  started.set(role, remote);
  // One that did not load, as when the device was offline, is tried again the next time.
  remote.catch(() => started.get(role) === remote && stopWorker(role));
  return remote;
}

/** Ends a worker in the middle of its work. The calls that it has not answered never will be. */
export function stopWorker(role: Role): void {
  threads.get(role)?.terminate();
  started.delete(role);
}

export function startedReaders(): Promise<Remote<Api>>[] {
  return [...started].flatMap(([role, remote]) => (role.startsWith("reader") ? [remote] : []));
}
