import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

import { expect } from "@playwright/test";

import { download, fixture, hcc2d, PHOTO, PHOTO_TEXT, test } from "./support/app.ts";

test("a chosen picture is read, and its text can be copied and saved", async ({ open }) => {
  const page = await open();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.getByLabel("Choose a picture").setInputFiles(PHOTO);
  await expect(page.getByText(PHOTO_TEXT)).toBeVisible();
  await page.getByRole("button", { name: "Copy" }).click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(PHOTO_TEXT);
  expect((await download(page, "Save")).bytes.toString()).toBe(PHOTO_TEXT);
});

for (const way of ["paste", "drop"]) {
  test(`a picture is read after a ${way}`, async ({ open }) => {
    const page = await open();
    await page.evaluate(
      ({ way, bytes }) => {
        const data = new DataTransfer();
        data.items.add(new File([new Uint8Array(bytes)], "photo.jpg"));
        const [paste, drop] = [
          new ClipboardEvent(way, { clipboardData: data }),
          new DragEvent(way, { dataTransfer: data }),
        ];
        document.dispatchEvent(way === "paste" ? paste : drop);
      },
      { way, bytes: [...readFileSync(PHOTO)] },
    );
    await expect(page.getByText(PHOTO_TEXT)).toBeVisible();
  });
}

test("a format that only the browser opens is read", async ({ open }) => {
  const page = await open();
  await page.getByLabel("Choose a picture").setInputFiles(fixture("files/colour.avif"));
  await expect(page.locator(".payload")).toHaveText(hcc2d("decode", fixture("files/colour.avif")).toString());
});

test("a white symbol on a clear ground is read", async ({ open }) => {
  const [page, path] = [await open(), fixture("faults/files/white-on-clear-with-dot.png")];
  await page.getByLabel("Choose a picture").setInputFiles(path);
  await expect(page.locator(".payload")).toHaveText(hcc2d("decode", path).toString());
});

test("bad files get their cause, and the good one beside them is read", async ({ open, scratch }) => {
  writeFileSync(scratch("cut.jpg"), readFileSync(PHOTO).subarray(0, 100));
  const page = await open();
  const files = [scratch("cut.jpg"), fixture("faults/other/shard-in-glare.png"), PHOTO];
  await page.getByLabel("Choose a picture").setInputFiles(files);
  await expect(page.locator("#scan-problem")).toContainText(
    /cut\.jpg: .*JPEG.*\n.*glare\.png: Found a symbol/,
  );
  await expect(page.getByText(PHOTO_TEXT)).toBeVisible();
});

test("the parts of a set are joined across pictures", async ({ open, scratch }) => {
  hcc2d(
    "encode",
    "--mode",
    "qr",
    "--structured-append",
    "2",
    "--text",
    "one message in parts",
    scratch("set.png"),
  );
  const page = await open();
  await page.getByLabel("Choose a picture").setInputFiles([scratch("set-2.png"), scratch("set-1.png")]);
  await expect(page.getByText("one message in parts")).toBeVisible();
});

test("hostile payloads stay text, and only a plain web address is a link", async ({ open, scratch }) => {
  const inert = [
    '<img src=x onerror="document.title=1"><script>document.title=1</script>',
    "javascript:document.title=1",
    "data:text/html,<b>1</b>",
    "https://example.org/\u202Egnp.exe",
  ];
  const link = "https://bank.example@other.example/a?b=<c>";
  const files = [...inert, link].map((text, index) => {
    hcc2d("encode", "--text", text, scratch(`${index}.png`));
    return scratch(`${index}.png`);
  });
  const page = await open();
  await page.getByLabel("Choose a picture").setInputFiles(files);
  const shown = [...inert, link].map((text) => text.replace("\u202E", "\\u{202e}"));
  await expect(page.locator(".payload")).toHaveText(shown.reverse());
  await expect(page.locator("#results :is(img, script, b)")).toHaveCount(0);
  await expect(page.locator("#results a")).toHaveText([link]);
  await expect(page.getByText("Opens other.example")).toBeVisible();
  await expect(page).toHaveTitle("Scan · hcc2d");
});

test("a hostile file is saved under a safe name, and shown only as text", async ({ open, scratch }) => {
  const markup = "<script>document.title=1</script>";
  hcc2d("encode", "--text", markup, "--name", "<b>a.html", scratch("file.png"));
  const page = await open();
  await page.getByLabel("Choose a picture").setInputFiles(scratch("file.png"));
  const saved = await download(page, "Save _b_a.html");
  expect([saved.name, saved.bytes.toString()]).toEqual(["_b_a.html", markup]);
  await expect(page.locator("pre")).toHaveText(markup);
  await expect(page).toHaveTitle("Scan · hcc2d");
});

test("a photo can be taken, apart from the picker", async ({ open }) => {
  const page = await open();
  await expect(page.getByLabel("Take a photo")).toHaveAttribute("capture", "environment");
  await page.getByLabel("Take a photo").setInputFiles(PHOTO);
  await expect(page.getByText(PHOTO_TEXT)).toBeVisible();
});

test("documents are read by a module that is loaded for them, and then kept", async ({
  open,
  host,
  scratch,
}) => {
  for (const type of ["svg", "pdf"]) hcc2d("encode", "--text", type, scratch(`a.${type}`));
  hcc2d("encode", "--text", "tiff", scratch("b.pdf"));
  execFileSync("gs", [
    "-q",
    "-sDEVICE=tiff24nc",
    "-sCompression=lzw",
    "-r200",
    "-o",
    scratch("b.tif"),
    scratch("b.pdf"),
  ]);
  writeFileSync(scratch("c.jxl"), Buffer.from([0xff, 0x0a, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]));
  const page = await open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await page.getByLabel("Choose a picture").setInputFiles([scratch("a.svg"), scratch("c.jxl")]);
  await expect(page.locator(".payload")).toHaveText(["svg"]);
  await expect(page.locator("#scan-problem")).toContainText("JPEG XL");
  host.close();
  await page.reload();
  await page.getByLabel("Choose a picture").setInputFiles([scratch("a.pdf"), scratch("b.tif")]);
  await expect(page.locator(".payload")).toHaveText(["tiff", "pdf"]);
});

test("a first document offline is named", async ({ open, host, scratch }) => {
  hcc2d("encode", "--text", "a", scratch("a.pdf"));
  const page = await open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  host.close();
  await page.getByLabel("Choose a picture").setInputFiles(scratch("a.pdf"));
  await expect(page.locator("#scan-problem")).toHaveText(
    /^a.pdf: PDF needs .* Go online once, and try again.$/,
  );
});
