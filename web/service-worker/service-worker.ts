// Serves the app from a copy, so that it works offline. A new release waits until a page asks it to take over.

declare const self: ServiceWorkerGlobalScope;

/**
 * The build puts this before the code: the files of the app, and a hash of them all. The `extras` are large and
 * seldom needed, so each is copied when it is first used. Each comes with its name without the hash.
 */
declare const RELEASE: { files: string[]; extras: [file: string, stem: string][]; hash: string };

// Other apps may share the origin, so caches are named after the folder.
const PREFIX = `hcc2d ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE.hash;

/** The oldest comes first. */
async function earlierCaches(): Promise<string[]> {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
}

async function copyFiles(): Promise<void> {
  // An extra that an earlier release had kept must go on working offline.
  const kept = await Promise.all(
    (await earlierCaches()).map(async (name) => (await caches.open(name)).keys()),
  );
  const extras = RELEASE.extras.filter(([, stem]) => kept.flat().some(({ url }) => url.includes(stem)));
  // Names under assets/ hold a hash, so only the others can be stale in the browser's own cache.
  const request = (file: string): Request =>
    new Request(file, { cache: file.startsWith("assets/") ? "force-cache" : "no-cache" });
  await (await caches.open(CACHE)).addAll([...RELEASE.files, ...extras.map(([file]) => file)].map(request));
}

/** The release before stays, because a tab that still runs it may ask for its own workers. */
async function takeOver(): Promise<void> {
  await Promise.all((await earlierCaches()).slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const address = request.mode === "navigate" ? request.url.replace(/\/index\.html([?#].*)?$/, "/") : request;
  for (const cacheName of [CACHE, ...(await earlierCaches())]) {
    const copy = await caches.match(address, { cacheName, ignoreSearch: true, ignoreVary: true });
    if (copy) return copy;
  }
  const response = await fetch(request);
  if (response.ok && RELEASE.extras.some(([file]) => request.url.endsWith(file))) {
    // A full disk is no reason to refuse the answer.
    await (await caches.open(CACHE)).put(request, response.clone()).catch(() => undefined);
  }
  return response;
}

self.addEventListener("install", (event) => event.waitUntil(copyFiles()));
self.addEventListener("message", () => void self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));

export {};
