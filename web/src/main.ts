// Starts the app. Each view is markup in index.html, and a module here that brings it to life.

import { setUpCreate } from "./create/view.ts";
import { installForOfflineUse } from "./offline/install.ts";
import { setUpScan } from "./scan/view.ts";
import { setUpSend } from "./send/view.ts";
import { byId, showProblem } from "./ui/dom.ts";
import { setUpNavigation } from "./ui/navigation.ts";
import { explain } from "./ui/words.ts";
import { IS_ONE_FILE } from "./workers/embedded.ts";
import { worker } from "./workers/start.ts";

setUpNavigation();
setUpScan();
setUpCreate(setUpSend());
for (const part of document.querySelectorAll<HTMLElement>("[data-only]"))
  part.hidden = part.dataset.only !== (IS_ONE_FILE ? "file" : "host");

// The offline copy is made later, so that it finds the module and the worker in the browser's cache, and
// fetches neither twice.
worker("pictures").then(installForOfflineUse, (error: unknown) => {
  showProblem(byId("startup-problem", HTMLElement), explain(error));
});
