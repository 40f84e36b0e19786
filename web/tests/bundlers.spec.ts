// The package as others use it: from its tarball, through their bundlers and compiler.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "@playwright/test";

import { launch, ROOT, test } from "./support/app.ts";
import { startHost } from "./support/server.ts";

const PROGRAM = `import { decode, encode } from "hcc2d";
encode("hello").then((symbol) => decode(symbol.toPng())).then(
  (symbols) => (document.body.textContent = symbols[0]?.text ?? ""),
  (error) => (document.body.textContent = error.help),
);`;

function makeProject(scratch: (name: string) => string, ...tools: string[]) {
  const packed = execFileSync(
    "npm",
    ["pack", "--silent", "--workspace", "hcc2d", "--pack-destination", scratch("")],
    { cwd: ROOT },
  );
  writeFileSync(scratch("package.json"), '{ "type": "module" }');
  // Not in the workspace, where this Vite's command would take the place of the app's own.
  execFileSync(
    "npm",
    ["install", "--silent", "--prefer-offline", scratch(packed.toString().trim()), ...tools],
    { cwd: scratch("") },
  );
  writeFileSync(scratch("index.html"), '<body><script type="module" src="./main.js"></script>');
}

async function expectPage(address: string, text: string) {
  const browser = await launch();
  const page = await browser.newPage();
  await page.goto(address);
  await expect(page.locator("body"))
    .toContainText(text)
    .finally(() => browser.close());
}

test("the package works under Vite 7's development server", async ({ scratch }) => {
  makeProject(scratch, "vite@7.3.8");
  const { createServer } = await import(scratch("node_modules/vite/dist/node/index.js"));
  writeFileSync(scratch("main.js"), PROGRAM);
  const server = await createServer({
    root: scratch(""),
    configFile: false,
    logLevel: "error",
    server: { host: "127.0.0.1", port: 0 },
  });
  await server.listen();
  await expectPage(server.resolvedUrls.local[0], "hello").finally(() => server.close());
});

test("under esbuild, the package says what to add, and that works", async ({ scratch }) => {
  makeProject(scratch, "esbuild@0.28.2");
  const { build } = await import(scratch("node_modules/esbuild/lib/main.js"));
  const host = await startHost(scratch(""));
  const fix = 'import url from "hcc2d/hcc2d.wasm"; import { load } from "hcc2d"; load(url);';
  for (const [start, text] of [
    ["", 'import url from "hcc2d/hcc2d.wasm" as a file (esbuild: --loader:.wasm=file'],
    [fix, "hello"],
  ]) {
    const stdin = { contents: start + PROGRAM, resolveDir: scratch("") };
    await build({
      stdin,
      bundle: true,
      format: "esm",
      outfile: scratch("main.js"),
      loader: { ".wasm": "file" },
    });
    await expectPage(host.url, text);
  }
  host.close();
});

test("its types pass tsc --strict without skipLibCheck", ({ scratch }) => {
  makeProject(scratch);
  writeFileSync(scratch("main.ts"), PROGRAM);
  for (const [module, moduleResolution] of [
    ["nodenext", "nodenext"],
    ["esnext", "bundler"],
  ]) {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      target: "es2022",
      types: [],
      module,
      moduleResolution,
    };
    writeFileSync(scratch("tsconfig.json"), JSON.stringify({ compilerOptions, files: ["main.ts"] }));
    expect(() =>
      execFileSync(join(ROOT, "node_modules/.bin/tsc"), ["-p", scratch("")], { stdio: "inherit" }),
    ).not.toThrow();
  }
});
