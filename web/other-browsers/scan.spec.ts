// The main scan flow in Firefox and WebKitGTK. Playwright drives neither of Debian's, so a script in the page does.

import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "@playwright/test";

import { hcc2d, PHOTO, PHOTO_TEXT, test } from "../tests/support/app.ts";
import { DIST } from "../tests/support/server.ts";

const COMMANDS = {
  Firefox: (profile: string) => ["firefox-esr", "--no-remote", "--profile", profile],
  WebKitGTK: () => [
    "sh",
    "-c",
    'exec "$(ls /usr/lib/*/webkit2gtk-4.*/MiniBrowser | tail -1)" --enable-media-stream=true "$0"',
  ],
};

for (const [name, command] of Object.entries(COMMANDS)) {
  test(`${name} reads from the camera and from a PDF`, async ({ host, scratch }) => {
    hcc2d("encode", "--text", "from a PDF", scratch("symbol.pdf"));
    const page = readFileSync(join(DIST, "index.html"), "utf8");
    host.replaced.set("index.html", page.replace("</title>", '</title><script src="flow.js"></script>'));
    host.replaced.set("flow.js", readFileSync(join(import.meta.dirname, "flow.js")));
    host.replaced.set("photo.jpg", readFileSync(PHOTO));
    host.replaced.set("symbol.pdf", readFileSync(scratch("symbol.pdf")));

    // With no names to look up, Firefox calls none of its makers' servers.
    const profile = scratch("profile");
    const preferences = {
      "network.dns.disabled": true,
      "datareporting.policy.dataSubmissionEnabled": false,
      "termsofuse.bypassNotification": true,
    };
    mkdirSync(profile);
    writeFileSync(
      join(profile, "user.js"),
      Object.entries(preferences)
        .map(([key, value]) => `user_pref("${key}", ${value});`)
        .join("\n"),
    );
    const options = { detached: true, stdio: "ignore", env: { ...process.env, HOME: profile } } as const;
    const browser = spawn("xvfb-run", ["-a", ...command(profile), host.url], options);
    await expect
      .poll(() => host.posted.length, { timeout: 100_000 })
      .toBe(1)
      .finally(() => process.kill(-browser.pid));
    expect(JSON.parse(host.posted[0])).toEqual(["from a PDF", PHOTO_TEXT]);
  });
}
