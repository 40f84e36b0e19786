// Shards and sheets' labels in IndexedDB, from their arrival until the person removes their file. Saving is not
// enough, as a page cannot tell whether a download succeeded.
//
// Storage can be refused or full, as in private windows. A transfer then still works, but not across a reload.

import type { KeptShard, ShardStore } from "hcc2d";
import { type DBSchema, type IDBPDatabase, openDB } from "idb";

interface Schema extends DBSchema {
  shards: { key: number; value: KeptShard; indexes: { transferId: string } };
}

let opened: Promise<IDBPDatabase<Schema>> | undefined;

async function attempt<T>(work: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T | undefined> {
  try {
    opened ??= openDB<Schema>("hcc2d", 1, {
      upgrade(database): void {
        database.createObjectStore("shards", { autoIncrement: true }).createIndex("transferId", "transferId");
      },
    });
    return await work(await opened);
  } catch {
    return undefined;
  }
}

/** Asks the browser not to clear the store when space runs short. Only a page may ask, and not a worker. */
export function askForLastingStorage(): void {
  if ("storage" in navigator) navigator.storage.persist().catch(() => false);
}

export async function hasStoredShards(): Promise<boolean> {
  return Boolean(await attempt((database) => database.count("shards")));
}

export const store: ShardStore = {
  async kept() {
    return ((await attempt((database) => database.getAll("shards"))) ?? []).map((entry) => entry.shard);
  },

  async keep(shards) {
    const stored = await attempt((database) => {
      // Waiting for the disk at every shard would hold a fast transfer up.
      const { store, done } = database.transaction("shards", "readwrite", { durability: "relaxed" });
      return Promise.all([...shards.map((shard) => store.add(shard)), done]);
    });
    if (!stored) throw new Error("the browser has no room for them");
  },

  async release(transferId) {
    await attempt(async (database) => {
      const { store, done } = database.transaction("shards", "readwrite");
      const keys = await store.index("transferId").getAllKeys(transferId);
      await Promise.all([...keys.map((key) => store.delete(key)), done]);
    });
  },
};
