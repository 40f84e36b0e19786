// The page's side of encryption: NAME becomes NAME.age, and back.

import { type Remote, wrap } from "comlink";

import type { Cipher } from "./cipher.ts";

const EXTENSION = ".age";

/** How an age file starts if a passphrase opens it, and not a key. */
const START = "age-encryption.org/v1\n-> scrypt ";

/** The worker ends with its task, and takes the passphrase and its memory with it. */
async function withCipher(task: (cipher: Remote<Cipher>) => Promise<Blob>): Promise<Blob> {
  const worker = new Worker(new URL("./cipher.ts", import.meta.url), { type: "module" });
  const failed = new Promise<never>((_, reject) => {
    worker.addEventListener("error", () =>
      reject(new Error("the app's encryption did not load; reload the page")),
    );
  });
  try {
    return await Promise.race([task(wrap<Cipher>(worker)), failed]);
  } finally {
    worker.terminate();
  }
}

export async function isEncrypted(file: File): Promise<boolean> {
  return file.name.endsWith(EXTENSION) && (await file.slice(0, START.length).text()) === START;
}

export async function encrypt(file: File, passphrase: string): Promise<File> {
  return new File([await withCipher((cipher) => cipher.encrypt(file, passphrase))], file.name + EXTENSION);
}

export async function decrypt(file: File, passphrase: string): Promise<File> {
  const content = await withCipher((cipher) => cipher.decrypt(file, passphrase));
  return new File([content], file.name.slice(0, -EXTENSION.length));
}
