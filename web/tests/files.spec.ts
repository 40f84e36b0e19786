// Every kind of picture file gives the app what it gives the command line.

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";

import { expect } from "@playwright/test";

import { fixture, PROGRAM, test } from "./support/app.ts";

const FOLDERS = [
  "files",
  "odd",
  "text",
  "faults/files",
  "faults/finders",
  "faults/padding",
  "faults/palette",
  "faults/text",
];

for (const folder of FOLDERS) {
  test(`the files in fixtures/${folder} are read`, async ({ open }) => {
    const names = readdirSync(fixture(folder), { recursive: true });
    // The app opens no videos.
    const paths = names
      .filter((name) => /\.(?!jsonl|mts|mxf)\w+$/.test(name))
      .map((name) => fixture(`${folder}/${name}`));
    const lines = spawnSync(PROGRAM, ["decode", "--json", ...paths])
      .stdout.toString()
      .trim()
      .split("\n");
    expect(lines).toHaveLength(paths.length);

    const page = await open({
      before: () => (navigator.clipboard.writeText = async (text) => void window.copied.push(text)),
    });
    for (const { path, symbols } of lines.map((line) => JSON.parse(line))) {
      await page.locator("#scan-status").evaluate((status) => (status.textContent = ""));
      await page.getByLabel("Choose a picture").setInputFiles(path);
      await expect(page.locator("#scan-status"), path).toHaveText(
        new RegExp(`^Read ${symbols.length} symbol`),
        { timeout: 90_000 },
      );
      const copied = await page.locator("#results").evaluate((list) => {
        window.copied = [];
        for (const button of list.querySelectorAll("button"))
          if (button.textContent === "Copy") button.click();
        return window.copied;
      });
      expect(copied, path).toEqual(expect.arrayContaining(symbols.flatMap(({ text }) => text ?? [])));
      await page.getByRole("button", { name: "Clear" }).click();
    }
  });
}
