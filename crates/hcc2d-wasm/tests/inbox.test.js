import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import test from "node:test";
import { crc32, inflateSync } from "node:zlib";

import { checkEncryption, decode, Inbox, Receiver, Sender } from "hcc2d";

function noise(name, length = 1500) {
  return {
    name,
    content: new Uint8Array(createHash("shake128", { outputLength: length }).update(name).digest()),
  };
}

async function shards(file) {
  const [sender, payloads] = [await Sender.create(file, { version: 8 }), []];
  for (let number = 0; number < sender.screenCount; number++)
    payloads.push((await decode(sender.screen(number, { scale: 3 })))[0].bytes);
  return payloads;
}

/** With one byte changed, and a checksum of its own that is right. */
function forged(shard, offset, mask) {
  const stored = shard.subarray(9 + shard[8]);
  const content = shard[7] ? inflateSync(stored) : Buffer.from(stored);
  content[offset] ^= mask;
  content.writeUInt32LE(crc32(content.fill(0, 67, 71)), 67);
  return Buffer.concat([Buffer.from("HCC2DF\x01\0\x01a"), content]);
}

function storeOf(entries) {
  return {
    kept: async () => entries.map(({ shard }) => shard),
    keep: async (more) => entries.push(...more),
    release: async (id) =>
      entries.splice(0, Infinity, ...entries.filter(({ transferId }) => transferId !== id)),
  };
}

test("an inbox goes on from its store, which keeps a file until it is discarded", async () => {
  const [file, entries] = [noise("a"), []];
  const [payloads, open] = [await shards(file), () => Inbox.create({ store: storeOf(entries) })];
  const first = await open();
  assert.deepEqual(await first.take(payloads.slice(0, 3)), []);
  assert.match((await first.finish()).troubles[0].error, /2 shards are missing/);

  const second = await open();
  const [whole] = await second.take(payloads.slice(-2));
  assert.deepEqual(
    [whole.content, whole.isKept, (await second.finish()).isSuccess],
    [file.content, true, true],
  );

  const third = await open();
  assert.deepEqual((await third.resume())[0].content, file.content);
  await third.discard(whole.transferId);
  assert.deepEqual([await third.take(payloads), entries], [[], []]);
  third.welcomeDiscarded();
  assert.equal((await third.take(payloads))[0].fileName, "a");
});

test("a store that fails costs no file", async () => {
  const store = { ...storeOf([]), keep: () => Promise.reject(new Error("it is full")) };
  const [whole, warning] = await (await Inbox.create({ store })).take(await shards(noise("a")));
  assert.deepEqual([whole.content, whole.isKept], [noise("a").content, false]);
  assert.match(warning.error, /not kept for later: it is full/);
});

test("a failed checksum and a file that is too large are told", async () => {
  const [good, entries] = [await shards(noise("a")), []];
  const payloads = [...good.slice(0, 5).map((shard) => forged(shard, 71, 1)), forged(good[0], 16, 8)];
  const [receiver, inbox] = [await Receiver.create(), await Inbox.create({ store: storeOf(entries) })];
  for (const troubles of [
    payloads.flatMap((shard) => receiver.take(shard).troubles),
    await inbox.take(payloads),
  ])
    assert.match(troubles.map(({ error }) => error).join("\n"), /^"a": .*checksum\n"a": .*limit of 64 MiB/);
  assert.deepEqual(entries, []);
});

test("what could not be sent once it is encrypted is refused before", async () => {
  await checkEncryption(0, "words");
  await assert.rejects(checkEncryption(64 << 20, "words"), { kind: "over_limit" });
  await assert.rejects(checkEncryption(1, "a\tb"), /a tab/);
});
