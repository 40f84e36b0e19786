// Create writes what was typed, or says why it cannot.

import { expect } from "@playwright/test";

import { download, expectOnScreen, hcc2d, noise, test } from "./support/app.ts";

const PHONE = { view: "create", device: { viewport: { width: 390, height: 720 } } };

async function fill(page, kind, fields) {
  await page.getByLabel("Holds").selectOption(kind);
  for (const [name, value] of Object.entries(fields))
    await page.locator("#create-fields").getByLabel(name).fill(value);
}

const saved = async (page) => hcc2d("decode", (await download(page, "Save PNG")).path).toString();

test("places, addresses and numbers are written as they were meant", async ({ open }) => {
  const page = await open(PHONE);
  for (const [kind, fields, text] of [
    ["Place", { Latitude: "40.6892° N", Longitude: "74.0445° W" }, "geo:40.6892,-74.0445"],
    ["Place", { Latitude: "4,6", Longitude: "\u221274.0445" }, "geo:4.6,-74.0445"],
    ["Place", { Latitude: "40.6892, -74.0445", Longitude: "" }, "geo:40.6892,-74.0445"],
    ["Email", { Email: "a@straße.de" }, "mailto:a@stra%C3%9Fe.de"],
    ["Phone number", { Phone: "\u202A+15550100\u202C" }, "tel:+15550100"],
    ["Wi-Fi", { Network: "Open" }, "WIFI:T:nopass;S:Open;;"],
  ]) {
    await fill(page, kind, fields);
    expect(await saved(page)).toBe(text);
  }
});

test("a form without a symbol says why, and keeps what was typed", async ({ open }) => {
  const page = await open(PHONE);
  const [reason, fault] = [page.locator("#preview-empty"), page.locator("#field-fault")];
  await fill(page, "Place", { Latitude: "95", Longitude: "1" });
  await expect(fault).toContainText("Latitude must be degrees from -90 to 90");
  await fill(page, "Event", { Title: "Tea" });
  await expect(reason).toHaveText("Start is needed.");
  await fill(page, "Event", { Start: "2027-01-02T18:30" });
  await expect(reason).toBeHidden();
  await page.getByLabel("End", { exact: true }).press("1");
  await expect(fault).toHaveText("End needs a whole date and a time.");
  await expect(page.getByRole("button", { name: "Save PNG" })).toBeDisabled();
  await fill(page, "Event", { End: "2027-01-01T18:30" });
  await expect(fault).toHaveText("End lies before the start.");
  await fill(page, "Place", {});
  await expect(page.getByLabel("Latitude")).toHaveValue("95");
});

test("a link in colour has its warning beside it, and one tap makes it QR", async ({ open, scratch }) => {
  const page = await open(PHONE);
  await page.getByLabel("Text or link").fill("https://example.org/menu");
  await page.evaluate(() => scrollTo(0, 0));
  await expectOnScreen(page.getByText("A phone's camera app does not read this."));
  await page.screenshot({ path: scratch("warning.png"), scale: "css" });
  await page.getByRole("button", { name: "Make it QR" }).click();
  expect((await download(page, "Save SVG")).name).toBe("example-org-qr.svg");
  await expect(page.locator("#create-warning")).toBeHidden();

  await page.getByRole("button", { name: "Enlarge the symbol" }).click();
  expect((await page.getByRole("img", { name: "The symbol" }).boundingBox()).width).toBe(390);
  await page.screenshot({ path: scratch("large.png") });
  expect(hcc2d("decode", scratch("large.png")).toString()).toBe("https://example.org/menu");
  await page.getByRole("button", { name: "Close" }).click();
  await expect(page.locator("#enlarged")).toBeHidden();
});

test("what does not fit gets a mode that holds it, or goes over to Send", async ({ open, scratch }) => {
  const page = await open(PHONE);
  await page.getByLabel("Mode").selectOption("qr");
  await page.getByLabel("Text or link").fill("a".repeat(3100));
  await expectOnScreen(page.getByText("This is too long for QR Code at level Q."));
  await page.screenshot({ path: scratch("refusal.png"), scale: "css" });
  await page.getByRole("button", { name: "Use HCC2D 4 colours, level Q" }).click();
  expect(await saved(page)).toBe("a".repeat(3100));

  await page
    .locator("#create-view [type=file]")
    .setInputFiles({ name: "a.bin", mimeType: "", buffer: noise(20_000) });
  await expect(page.locator("#create-offers button")).toHaveText(["Send it instead"]);
  await page.getByRole("button", { name: "Send it instead" }).click();
  await expect(page.locator("#send-form").getByText("a.bin (20 kB)")).toBeVisible();
  await expect(page.getByRole("button", { name: "Start sending" })).toBeEnabled();
});

test("the level survives a mode that lacks it, and the room is counted in what is typed", async ({
  open,
}) => {
  const page = await open(PHONE);
  await page.getByLabel("Level").selectOption("H");
  for (const mode of ["microqr", "qr"]) await page.getByLabel("Mode").selectOption(mode);
  await expect(page.getByLabel("Level")).toHaveValue("H");
  // The standard's capacities of version 40 at level H.
  for (const [text, room] of [
    ["1234567", "3,050 digits left of 3,057"],
    ["AB", "1,850 characters left of 1,852"],
    ["abc", "1,270 bytes left of 1,273"],
  ]) {
    await page.getByLabel("Text or link").fill(text);
    await expect(page.locator("#capacity")).toContainText(room);
  }
});

test("a payment is written as the command line writes it", async ({ open, scratch }) => {
  const page = await open(PHONE);
  const [name, iban] = ["Café Zoë", "DE89370400440532013000"];
  await fill(page, "Bank transfer", { Name: name, IBAN: iban });
  hcc2d(
    "encode",
    "--kind",
    "payment",
    "--field",
    `name=${name}`,
    "--field",
    `iban=${iban}`,
    scratch("own.png"),
  );
  const [inApp, inShell] = [(await download(page, "Save PNG")).path, scratch("own.png")].map(
    (path) => JSON.parse(hcc2d("decode", "--json", path).toString()).symbols[0],
  );
  expect(inApp).toEqual(inShell);
  expect(inApp).toMatchObject({ ec_level: "M", eci: null });
});

test("the old symbol cannot be taken while a new one is made", async ({ open }) => {
  const page = await open(PHONE);
  await page.getByLabel("Text or link").fill("old");
  await expect(page.getByRole("button", { name: "Copy" })).toBeEnabled();
  const enabled = await page.getByLabel("Text or link").evaluate((field) => {
    field.value = "new";
    field.dispatchEvent(new Event("input", { bubbles: true }));
    return document.querySelectorAll("#create-saves button:enabled").length;
  });
  expect(enabled).toBe(0);
  expect(await saved(page)).toBe("new");
});
