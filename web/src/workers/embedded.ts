// In hcc2d.html, the workers and the modules lie in the page itself, compressed and in base64.

/** Whether this is the app as one file. */
export const IS_ONE_FILE = document.querySelector("script[data-file]") !== null;

const addresses = new Map<string, Promise<string>>();

/** The content of the embedded file with this name. Its name has no hash. */
export function unpack(name: string): Promise<Blob> {
  const letters = atob(document.querySelector(`script[data-file="${name}"]`)?.textContent ?? "");
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < bytes.length; index += 1) bytes[index] = letters.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

/** Starts the worker that a host serves at `address`, or its embedded copy. */
export async function startScript(name: string, address: string): Promise<Worker> {
  // Only the development server serves workers as modules. A page from a disk cannot start a module worker.
  if (!IS_ONE_FILE) return new Worker(address, { type: import.meta.env.DEV ? "module" : "classic" });
  const own =
    addresses.get(name) ??
    unpack(name).then((script) => URL.createObjectURL(new Blob([script], { type: "text/javascript" })));
  addresses.set(name, own);
  return new Worker(await own);
}
