import { defineConfig } from "@playwright/test";

export default defineConfig({
  projects: [
    { name: "chromium", testDir: "tests" },
    { name: "others", testDir: "other-browsers" },
  ],
  // A camera's film plays in real time, so tests must not compete for the cores.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: true,
  reporter: "list",
});
