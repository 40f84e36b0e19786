// Prints the JavaScript package's answer to each of cases.json, for test_languages.py.

import { readFileSync } from "node:fs";

import { encode, Hcc2dError, inspect } from "hcc2d";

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

const answers = { read: [], write: await Promise.all(write.map(written)) };
for (const { file, options } of read)
  answers.read.push(await inspect(local(`../../fixtures/${file}`), options));
console.log(JSON.stringify(answers, (_, value) => (value instanceof Uint8Array ? undefined : value)));
