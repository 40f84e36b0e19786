// The address's fragment names the view, so that any static host serves every view and Back works.

import { byId } from "./dom.ts";

const VIEWS = ["scan", "create", "send"] as const;
type View = (typeof VIEWS)[number];

export function currentView(): View {
  return VIEWS.find((view) => location.hash === `#${view}`) ?? "scan";
}

/** Calls `act` now and on every change of view. */
export function onView(act: (view: View) => void): void {
  addEventListener("hashchange", () => act(currentView()));
  act(currentView());
}

export function setUpNavigation(): void {
  onView((current) => {
    for (const view of VIEWS) byId(`${view}-view`, HTMLElement).hidden = view !== current;
    for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
      if (link.hash === `#${current}`) link.setAttribute("aria-current", "page");
      else link.removeAttribute("aria-current");
    }
    document.title = `${byId(`${current}-title`, HTMLElement).textContent} · hcc2d`;
  });
  addEventListener("hashchange", () => byId(`${currentView()}-title`, HTMLElement).focus());
}
