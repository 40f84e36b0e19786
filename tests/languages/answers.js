// Prints the JavaScript package's answer to each of cases.json, for test_languages.py.

import { readFileSync } from "node:fs";

import { decode, encode, Hcc2dError, inspect } from "hcc2d";

const local = (path) => readFileSync(new URL(path, import.meta.url));
const { read, write } = JSON.parse(local("cases.json"));

async function written({ text, options, style }) {
  try {
    return { png: Buffer.from((await encode(text, options)).toPng(style)).toString("base64") };
  } catch (error) {
    if (error instanceof Hcc2dError) return { error: error.message };
    throw error;
  }
}

const answers = { read: [], files: {}, write: await Promise.all(write.map(written)) };
for (const { file, options } of read)
  answers.read.push(await inspect(local(`../../fixtures/${file}`), options));
for (const file of process.argv.slice(2))
  answers.files[file] = (await inspect(local(`../../fixtures/${file}`))).symbols;
const png = local("../../fixtures/odd/contact.png");
const cutOff = Buffer.concat([png, png.subarray(0, 40)]);
answers.partial = await decode(cutOff).catch(({ message, symbols }) => [message, symbols[0].text]);
console.log(JSON.stringify(answers, (_, value) => (value instanceof Uint8Array ? undefined : value)));
