// The results in IndexedDB, for someone who wants them back after a reload. Nothing is stored otherwise.

import { deleteDB, type IDBPDatabase, openDB } from "idb";

import { recall, remember } from "../ui/remembered.ts";
import type { Finding } from "../workers/findings.ts";

const DATABASE = "hcc2d results";
const [STORE, KEY, CHOICE] = ["lists", "results", "keeps results"];

async function withDatabase<T>(work: (database: IDBPDatabase) => Promise<T>): Promise<T> {
  const database = await openDB(DATABASE, 1, { upgrade: (made) => void made.createObjectStore(STORE) });
  return work(database).finally(() => database.close());
}

export function keepsResults(): boolean {
  return recall(CHOICE) !== undefined;
}

/** The oldest comes first. */
export async function keptResults(): Promise<Finding[]> {
  return ((await withDatabase((database) => database.get(STORE, KEY))) as Finding[] | undefined) ?? [];
}

export async function keepResults(findings: Finding[]): Promise<void> {
  await withDatabase((database) => database.put(STORE, findings, KEY));
  remember(CHOICE, "yes");
}

export async function stopKeepingResults(): Promise<void> {
  await deleteDB(DATABASE);
  remember(CHOICE, undefined);
}
