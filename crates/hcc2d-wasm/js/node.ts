// The package under Node. It cannot open pictures as a browser does, so it always uses the module that can.

import { readFile } from "node:fs/promises";

import { core, files } from "./load.ts";

files.usualSource = () => readFile(new URL("../generated/hcc2d-files.wasm", import.meta.url));
core.usualSource = () => files.load();

export * from "./index.ts";
