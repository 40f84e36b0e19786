// Starts the app. Each view is markup in index.html, and a module here that brings it to life.

import { setUpCreate } from "./create/view.ts";
import { installForOfflineUse } from "./offline/install.ts";
import { setUpScan } from "./scan/view.ts";
import { setUpSend } from "./send/view.ts";
import { byId } from "./ui/dom.ts";
import { setUpNavigation } from "./ui/navigation.ts";
import { explain } from "./ui/words.ts";
import { worker } from "./workers/start.ts";

setUpNavigation();
setUpScan();
setUpCreate();
setUpSend();

// The offline copy waits, so that it finds the module and the worker in the browser's cache, and fetches neither twice.
worker("reader 0").then(installForOfflineUse, (error: unknown) => {
  byId("startup-problem", HTMLElement).textContent = explain(error);
});
