import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { capacity, decode, encode, Hcc2dError, inspect, Receiver, Scanner, Sender } from "hcc2d";

import { Engine } from "../dist/engine.js";

const ROOT = join(import.meta.dirname, "../../..");
const PROGRAM = process.env.HCC2D ?? join(ROOT, "target/debug/hcc2d");
const PHOTO = readFileSync(join(ROOT, "fixtures/photo.jpg"));

test("results equal the command line's JSON, with bytes beside the base64", async () => {
  const names = readdirSync(join(ROOT, "fixtures"), { recursive: true });
  const paths = names.filter((name) => /(?<!animated|glare|crossed-parts)\.(jpg|png)$/.test(name));
  assert.ok(paths.length > 20);
  for (const path of paths.map((name) => join(ROOT, "fixtures", name))) {
    const native = JSON.parse(execFileSync(PROGRAM, ["decode", "--json", path])).symbols;
    const ours = await decode(new Blob([readFileSync(path)]));
    assert.equal(ours.length, native.length, path);
    for (const [index, { corners, ...symbol }] of native.entries()) {
      const bytes = new Uint8Array(Buffer.from(symbol.payload_base64, "base64"));
      const { corrected } = ours[index];
      const named = JSON.parse(
        JSON.stringify(
          ours[index],
          Object.keys({
            ...symbol,
            ...symbol.charset,
            ...symbol.sheet,
            ...symbol.meaning,
            ...symbol.meaning?.fields[0],
            ...symbol.meaning?.export,
            ...symbol.structured_append,
          }),
        ),
      );
      assert.deepEqual([named, ours[index].bytes], [{ ...symbol, corrected }, bytes], path);
      assert.equal(ours[index].ecLevel, symbol.ec_level);
      assert.ok(
        corners.flat().every((value, at) => Math.abs(value - ours[index].corners.flat()[at]) < 1),
        path,
      );
    }
  }
});

test("what is encoded is decoded, from PNG and from pixels", async () => {
  for (const mode of ["qr", "hcc2d4", "hcc2d8", "color16", "hanxin", "microqr", "rmqr"]) {
    const symbol = await encode("Grüße 世", { mode, ecLevel: "M" });
    for (const picture of [symbol.toPng(), symbol.toPixels({ scale: 3 })]) {
      assert.deepEqual(
        (await decode(picture)).map(({ format, text }) => [format, text]),
        [[mode, "Grüße 世"]],
      );
    }
    assert.match(symbol.toSvg({ moduleSize: 1 }), new RegExp(`width="${symbol.width + 8}mm"`));
  }
  const [{ file }] = await decode((await encode(new File(["abc"], "a.txt"))).toPng());
  assert.deepEqual([file.name, file.content], ["a.txt", new Uint8Array([97, 98, 99])]);
  assert.equal(await capacity({ mode: "hcc2d8", ecLevel: "L" }), 8865);
});

test("clear pixels count as white, and corners follow a frame's rotation", async () => {
  const pixels = (await encode("a", { mode: "qr" })).toPixels({ scale: 4 });
  const data = pixels.data.map((_, index) => (index % 4 === 3 ? 255 - pixels.data[index - 1] : 0));
  const topLeft = async (more) => (await decode({ ...pixels, data, ...more }))[0].corners[0].map(Math.round);
  assert.deepEqual(await topLeft({}), [16, 16]);
  assert.deepEqual(await topLeft({ rotation: 90 }), [100, 16]);
  assert.deepEqual(await topLeft({ rotation: 270, flip: true }), [100, 100]);
});

test("a dark symbol and a light one both show in pixels with a clear ground", async () => {
  const drawn = async (text) => (await encode(text, { mode: "qr" })).toPixels({ scale: 4 });
  const [dark, light] = [await drawn("dark"), await drawn("light")];
  const inked = ({ data }, ink) => data.map((_, index) => (index % 4 === 3 ? 255 - data[index - 1] : ink));
  const data = new Uint8Array([...inked(dark, 0), ...inked(light, 255)]);
  const found = await decode({ data, width: dark.width, height: 2 * dark.height });
  assert.deepEqual(
    found.map(({ text }) => text),
    ["dark", "light"],
  );
});

test("a blank picture gives no symbols, and advice", async () => {
  const blank = { data: new Uint8Array(64 * 64), width: 64, height: 64 };
  assert.deepEqual(await decode(blank), []);
  assert.match((await inspect(blank)).help, /show the whole symbol/);
});

test("bad input throws an error that names the cause, and the module stays usable", async () => {
  const cases = [
    [() => decode("photo.jpg"), /expected a picture.*not string/],
    [() => decode(null), /not null/],
    [() => decode(new Uint8Array(0)), /empty/],
    [() => decode(PHOTO.subarray(0, 100)), /JPEG/],
    [() => decode({ data: new Uint8Array(10), width: 9, height: 9 }), /needs 324 bytes/],
    [() => decode({ data: new Uint8Array(10), width: -1, height: 9 }), /cannot be -1×9/],
    [() => decode({ data: new Uint8Array(10), width: 1e5, height: 1e5 }), /limit/],
    [() => decode(PHOTO, { effort: "most" }), /`effort`.*thorough/],
    [() => decode(PHOTO, { formats: ["aztec"] }), /unknown mode "aztec"/],
    [() => encode("a", { eclevel: "L" }), /unknown field `eclevel`.*`ecLevel`/],
    [() => encode("a", { version: NaN }), /`version`/],
    [() => encode("5 €", { mode: "qr", eci: 11 }), /'€'/],
    [() => encode(new Uint8Array(9000)), /9,000 bytes do not fit/],
    [() => encode(5), /not number/],
    [async () => (await encode("a")).toPng({ scale: 0 }), /scale/],
    [() => Sender.create({ name: "", content: new Uint8Array(1) }), /name/],
  ];
  for (const [call, message] of cases) {
    await assert.rejects(
      call,
      (error) => error instanceof Hcc2dError && !assert.match(error.message, message),
    );
    assert.equal((await decode(PHOTO)).length, 1);
  }
});

test("after a crash in the module, calls go to a new instance", async () => {
  const [engine, scanner] = [await Engine.current(), await Scanner.create()];
  // A pointer that is no object makes the module trap.
  const crash = (instance) => instance.Picture.prototype.width.call({ __wbg_ptr: 2 ** 31 });
  assert.throws(() => engine.run(crash), { kind: "internal" });
  assert.notEqual(await Engine.current(), engine);
  assert.equal((await scanner.scan((await encode("a")).toPixels())).symbols[0].text, "a");
});

test("a scanner gives each symbol once, and a transfer survives lost screens", async () => {
  const content = new Uint8Array(createHash("shake128", { outputLength: 9000 }).update("seed").digest());
  const sender = await Sender.create({ name: "a.bin", content }, { version: 12, tiles: [2, 1] });
  const [scanner, receiver, arrivals] = [await Scanner.create(), await Receiver.create(), []];
  for (let number = 2; number < 2 + sender.neededScreens; number += 1) {
    const [screen, time] = [sender.screen(number, { scale: 3 }), 100 * number];
    arrivals.push(
      ...(await scanner.scan(screen, time)).symbols.map(({ bytes }) => receiver.take(bytes, time)),
    );
    const again = await scanner.scan(screen, time + 50);
    assert.deepEqual([again.symbols.length, again.outlines.length], [0, 2]);
    if (number === 3) assert.ok(receiver.progress(time)[0].bytesPerSecond > 0);
  }
  assert.deepEqual(arrivals.find(({ kind }) => kind === "complete").file, { name: "a.bin", content });
});

test("the packed tables give the characters that the platform's do", async () => {
  for (const [charset, first, last] of [
    ["gbk", 0xb0, 0xd6],
    ["big5", 0xa4, 0xc5],
    ["euc-kr", 0xb0, 0xc8],
    ["euc-jp", 0xd0, 0xf3],
  ]) {
    const leads = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    const bytes = Uint8Array.from(leads.flatMap((lead) => [lead, 0xa1, lead, 0xcf, lead, 0xfe]));
    const [symbol] = await decode((await encode(bytes)).toPng(), { charset });
    assert.equal(symbol.text, new TextDecoder(charset).decode(bytes));
  }
});
