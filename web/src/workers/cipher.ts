// Encrypts and decrypts in the age format. That takes seconds and 256 MiB, so it has a worker of its own.

import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { armor, Decrypter, Encrypter } from "age-encryption";
import { expose } from "comlink";

const bytesOf = async (content: Blob): Promise<Uint8Array> => new Uint8Array(await content.arrayBuffer());

/** The forms that `hcc2d::decrypt` tries. They are made here, as the module would need Unicode's tables for it. */
function formsOf(passphrase: string): Set<string> {
  const forms = [
    passphrase.normalize("NFC"),
    passphrase.normalize("NFD"),
    passphrase.replace(/\p{Cc}/gu, ""),
  ];
  return new Set([passphrase, ...forms]);
}

async function opened(content: Blob, passphrase: string): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const decrypter = new Decrypter();
  decrypter.addPassphrase(passphrase);
  try {
    const isBinary = (await content.slice(0, 4).text()) === "age-";
    const sealed = isBinary ? await bytesOf(content) : armor.decode(await content.text());
    return (await decrypter.decrypt(sealed)) as Uint8Array<ArrayBuffer>;
  } catch (cause) {
    if (cause instanceof Error && cause.message.includes("no identity matched")) return undefined;
    throw new Error("the encrypted file cannot be opened here", { cause });
  }
}

const cipher = {
  async encrypt(content: Blob, passphrase: string): Promise<Blob> {
    const encrypter = new Encrypter();
    encrypter.setPassphrase(passphrase);
    return new Blob([(await encrypter.encrypt(await bytesOf(content))) as Uint8Array<ArrayBuffer>]);
  },

  async decrypt(content: Blob, passphrase: string): Promise<{ content: Blob; sha256: string }> {
    for (const form of formsOf(passphrase)) {
      const plain = await opened(content, form);
      if (plain) return { content: new Blob([plain]), sha256: bytesToHex(sha256(plain)) };
    }
    throw new Error("the passphrase is wrong");
  },
};
export type Cipher = typeof cipher;

expose(cipher);
