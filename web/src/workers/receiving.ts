// Puts files together from shards, and keeps the shards between visits.

import { type Arrival, type Bytes, printable, type Progress, Receiver, safeName } from "hcc2d";

import { forgetShards, type StoredShard, storedShards, storeShards } from "./store.ts";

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

/** The transfers that the person removed. */
const removed = new Set<string>();

/** The labels of sheets that are stored. A camera would store one again each time that it came into view. */
const storedLabels = new Set<string>();

function receiver(): Promise<Receiver> {
  return (created ??= Receiver.create());
}

/** Shards without a time are those that were stored earlier. */
async function take(shards: Bytes[], time?: number): Promise<Update> {
  const own = await receiver();
  const [kept, arrivals]: [StoredShard[], Arrival[]] = [[], []];
  for (const shard of shards) {
    const arrival = own.take(shard, time);
    const { kind, transferId } = arrival;
    if (transferId === null) continue;
    if (removed.has(transferId)) {
      own.forget(transferId);
      continue;
    }
    // A sheet's label starts with "hcc2d", and a shard with "HCC2DF".
    const label = shard[0] === "h".charCodeAt(0) ? new TextDecoder().decode(shard) : undefined;
    if (label === undefined ? kind !== "unneeded" : !storedLabels.has(label))
      kept.push({ transferId, shard });
    if (label !== undefined) storedLabels.add(label);
    arrivals.push(arrival);
  }
  if (time !== undefined && kept.length > 0 && !(await storeShards(kept))) {
    for (const { transferId } of kept) unkept.add(transferId);
  }

  const files: ReceivedFile[] = [];
  for (const { transferId, file, sha256, sent } of arrivals.filter(
    (arrival) => arrival.kind === "complete",
  )) {
    const [name, content] = [await safeName(file.name), new Blob([file.content])];
    files.push({ transferId, name, content, sha256, sent, isKept: !unkept.delete(transferId) });
  }
  const open = own.progress(time);
  for (const progress of open) {
    progress.fileName = await safeName(progress.fileName);
    progress.warning &&= await printable(progress.warning);
  }
  return { open, files };
}

export const receiving = {
  take,
  printable,

  async resume(): Promise<Update> {
    const stored = await storedShards();
    const update = await take(stored.map((entry) => entry.shard));
    // The receiver has limits. What it let go is not kept either.
    const dropped = new Set(stored.map((entry) => entry.transferId));
    for (const progress of update.open) dropped.delete(progress.transferId);
    for (const file of update.files) dropped.delete(file.transferId);
    if (dropped.size > 0) storedLabels.clear();
    await Promise.all([...dropped].map(forgetShards));
    return update;
  },

  async discard(transferId: string): Promise<void> {
    removed.add(transferId);
    storedLabels.clear();
    (await receiver()).forget(transferId);
    await forgetShards(transferId);
  },

  welcomeRemoved(): void {
    removed.clear();
  },
};
