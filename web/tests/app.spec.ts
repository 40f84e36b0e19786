import { gzipSync } from "node:zlib";

import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "@playwright/test";

import { PHOTO, PHOTO_TEXT, test } from "./support/app.ts";

test("the app works offline after one visit", async ({ open, host }) => {
  const page = await open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  host.close();
  await page.goto(`${host.url}index.html?from=home`);
  await page.getByLabel("Choose a picture").setInputFiles(PHOTO);
  await expect(page.getByText(PHOTO_TEXT)).toBeVisible();
  await page.getByRole("link", { name: "Create" }).click();
  await page.getByLabel("Text or link").fill("offline");
  await expect(page.getByRole("button", { name: "Save PNG" })).toBeEnabled();
});

test("the first scan, with the offline copy, takes at most 650 kB gzipped", async ({ open, host }) => {
  const page = await open();
  await page.getByLabel("Choose a picture").setInputFiles(PHOTO);
  await expect(page.getByText(PHOTO_TEXT)).toBeVisible();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const total = host.served.reduce((sum, body) => sum + gzipSync(body).length, 0);
  console.log(`${total} bytes gzipped, in ${host.served.length} requests`);
  expect(total).toBeLessThanOrEqual(650_000);
});

test("an engine without vector instructions is told so", async ({ open }) => {
  const page = await open({ before: () => void (WebAssembly.validate = () => false) });
  await expect(page.locator("#startup-problem")).toContainText("lacks WebAssembly with vector instructions");
});

test("every view passes the accessibility rules, light and dark", async ({ open }) => {
  const page = await open();
  await page.getByLabel("Choose a picture").setInputFiles(PHOTO);
  await expect(page.getByText(PHOTO_TEXT)).toBeVisible();
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    for (const name of ["Create", "Send", "Scan"]) {
      await page.getByRole("link", { name }).press("Enter");
      await expect(page.getByRole("heading", { name, level: 1 })).toBeFocused();
      const { violations } = await new AxeBuilder({ page }).options({ preload: false }).analyze();
      expect(violations).toEqual([]);
    }
  }
});
