// Encrypts and decrypts in the age format. That takes seconds and 256 MiB, so it has a worker of its own.

import { Decrypter, Encrypter } from "age-encryption";
import { expose } from "comlink";

const bytesOf = async (content: Blob): Promise<Uint8Array> => new Uint8Array(await content.arrayBuffer());

const cipher = {
  async encrypt(content: Blob, passphrase: string): Promise<Blob> {
    const encrypter = new Encrypter();
    encrypter.setPassphrase(passphrase);
    return new Blob([(await encrypter.encrypt(await bytesOf(content))) as Uint8Array<ArrayBuffer>]);
  },

  async decrypt(content: Blob, passphrase: string): Promise<Blob> {
    const decrypter = new Decrypter();
    decrypter.addPassphrase(passphrase);
    try {
      return new Blob([(await decrypter.decrypt(await bytesOf(content))) as Uint8Array<ArrayBuffer>]);
    } catch (cause) {
      const isWrong = cause instanceof Error && cause.message.includes("no identity matched");
      throw new Error(isWrong ? "the passphrase is wrong" : "the encrypted file cannot be opened here", {
        cause,
      });
    }
  },
};
export type Cipher = typeof cipher;

expose(cipher);
