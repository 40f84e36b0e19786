// Keeps a copy of the app in the browser. Without one it still works, but only online.

import { byId } from "../ui/dom.ts";
import { IS_ONE_FILE } from "../workers/embedded.ts";

export function installForOfflineUse(): void {
  if (!import.meta.env.PROD || IS_ONE_FILE || !("serviceWorker" in navigator)) return;
  navigator.serviceWorker.register("./service-worker.js").then(watchForUpdates, () => undefined);
}

/** A new release takes over when the person says so, as a reload would end a scan. */
function watchForUpdates(registration: ServiceWorkerRegistration): void {
  const announce = (): void => {
    // The very first copy is no update.
    if (registration.waiting && navigator.serviceWorker.controller)
      byId("update", HTMLElement).hidden = false;
  };
  const watch = (): void => registration.installing?.addEventListener("statechange", announce);
  registration.addEventListener("updatefound", watch);
  watch();
  announce();
  // A browser looks for updates when a page loads, but an app on the home screen may never be loaded again.
  document.addEventListener("visibilitychange", () => void registration.update().catch(() => undefined));

  byId("reload", HTMLButtonElement).addEventListener("click", () => {
    // Another tab may have accepted the update already.
    if (!registration.waiting) return location.reload();
    navigator.serviceWorker.addEventListener("controllerchange", () => location.reload());
    registration.waiting.postMessage("take over");
  });
}
