// Puts files together from shards, and keeps the shards between visits.

import { type Bytes, printable, type Progress, Receiver, safeName } from "hcc2d";

import { forgetShards, storedShards, storeShard } from "./store.ts";

export interface ReceivedFile {
  transferId: string;
  /** Safe to show and to save under. */
  name: string;
  content: Blob;
  sha256: string;
  sent: string | null;
  /** Whether all its shards are stored, so that it survives a reload. */
  isKept: boolean;
}

export interface Update {
  /** With safe names. */
  open: Progress[];
  /** Each file is given once. */
  files: ReceivedFile[];
}

let created: Promise<Receiver> | undefined;

/** The transfers of which a shard could not be stored. */
const unkept = new Set<string>();

function receiver(): Promise<Receiver> {
  return (created ??= Receiver.create());
}

/** Shards without a time are those that were stored earlier. */
async function take(shards: Bytes[], time?: number): Promise<Update> {
  const files: ReceivedFile[] = [];
  for (const shard of shards) {
    const arrival = (await receiver()).take(shard, time);
    if (arrival.kind !== "needed" && arrival.kind !== "complete") continue;
    const transferId = arrival.transferId;
    if (time !== undefined && !(await storeShard(transferId, shard))) unkept.add(transferId);
    if (arrival.kind === "complete") {
      const { file, sha256, sent } = arrival;
      const [name, content] = [await safeName(file.name), new Blob([file.content])];
      files.push({ transferId, name, content, sha256, sent, isKept: !unkept.delete(transferId) });
    }
  }
  const open = (await receiver()).progress(time);
  for (const progress of open) {
    progress.fileName = await safeName(progress.fileName);
    progress.warning &&= await printable(progress.warning);
  }
  return { open, files };
}

export const receiving = {
  take,

  async resume(): Promise<Update> {
    const stored = await storedShards();
    const update = await take(stored.map((entry) => entry.shard));
    // The receiver has limits. What it let go is not kept either.
    const dropped = new Set(stored.map((entry) => entry.transferId));
    for (const progress of update.open) dropped.delete(progress.transferId);
    for (const file of update.files) dropped.delete(file.transferId);
    await Promise.all([...dropped].map(forgetShards));
    return update;
  },

  async discard(transferId: string): Promise<void> {
    (await receiver()).forget(transferId);
    await forgetShards(transferId);
  },
};
