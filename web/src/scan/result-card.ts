// One result's card: its text or fields, and what can be done with it. Nothing opens by itself.

import { addPreview } from "../receive/preview.ts";
import { make, makeButton, makeCloseButton } from "../ui/dom.ts";
import { copy, save, shareButtons, typedFile } from "../ui/handover.ts";
import { fieldName, KIND_NAMES } from "../ui/kinds.ts";
import { inOwnZone } from "../ui/times.ts";
import type { Finding, ShownMeaning } from "../workers/findings.ts";

const OPENING: Partial<Record<string, string>> = {
  phone: "Call",
  sms: "Write a message",
  email: "Write an email",
  place: "Open the map",
  otp: "Add to an authenticator",
};

/** For each kind, the field that someone would otherwise type. */
const COPIED: Partial<Record<string, string>> = {
  wifi: "password",
  otp: "secret",
  phone: "phone",
  sms: "message",
  email: "email",
  payment: "iban",
};

const COPY_NAMES: Partial<Record<string, string>> = { phone: "number", email: "address", iban: "IBAN" };

/** The fields that someone may have to type, and those that are a time. */
const EXACT = ["password", "secret", "iban"];
const TIMES = ["start", "end"];

function makeLink(text: string, address: string, className = ""): HTMLAnchorElement {
  const link = make("a", className, text);
  link.href = address;
  if (link.protocol.startsWith("http")) Object.assign(link, { target: "_blank", rel: "noopener noreferrer" });
  return link;
}

/**
 * The host is shown as the browser spells it, which unmasks look-alike letters and `bank.example@other.example`.
 */
function linkWithHost(text: string, address: string, className = ""): HTMLElement[] {
  const link = makeLink(text, address, className);
  if (!address.startsWith("http")) return [link];
  return link.host ? [link, make("p", "note", `Opens ${link.host}`)] : [make("span", className, text)];
}

/** Only Android opens a `geo:` address. */
function mapAddress({ link, fields }: ShownMeaning): string | null {
  if (/Android/.test(navigator.userAgent)) return link;
  const [latitude, longitude, search] = fields.map(({ value }) => encodeURIComponent(value));
  // Beside a search, 0° and 0° mean that no position is given.
  const near =
    search && Number(latitude) === 0 && Number(longitude) === 0 ? "" : `ll=${latitude},${longitude}&`;
  if (/iPhone|iPad|Macintosh/.test(navigator.userAgent))
    return `https://maps.apple.com/?${near}q=${search ?? `${latitude},${longitude}`}`;
  return `https://www.openstreetmap.org/${search ? `search?query=${search}` : `?mlat=${latitude}&mlon=${longitude}`}`;
}

function listOf({ fields }: ShownMeaning): HTMLElement {
  const rows = fields.flatMap(({ name, shown, link, label }) => {
    const value = link ? linkWithHost(shown, link) : [TIMES.includes(name) ? inOwnZone(shown) : shown];
    return [
      make("dt", "note", label ? `${fieldName(name)} (${label})` : fieldName(name)),
      make("dd", EXACT.includes(name) ? "exact" : "", ...value),
    ];
  });
  return make("dl", "fields", ...rows);
}

function fieldsOf(meaning: ShownMeaning): HTMLElement[] {
  const actions: HTMLElement[] = [];
  const [address, opening, file] = [
    meaning.kind === "place" ? mapAddress(meaning) : meaning.link,
    OPENING[meaning.kind],
    meaning.export,
  ];
  if (address && opening) actions.push(makeLink(opening, address, "button primary"));
  if (file) actions.push(makeButton(`Save ${file.name}`, () => save(file.name, file.text), "primary"));
  const copied = meaning.fields.find(({ name }) => name === COPIED[meaning.kind]);
  if (copied) {
    const label = `Copy ${COPY_NAMES[copied.name] ?? copied.name}`;
    actions.push(makeButton(label, () => void copy(copied.value), actions.length === 0 ? "primary" : ""));
  }
  const lists = [meaning].concat(meaning.others ?? []).map(listOf);
  return [...lists, ...(actions.length > 0 ? [make("div", "row", ...actions)] : [])];
}

function bodyOf({ shown, meaning, content }: Finding): HTMLElement[] {
  if (meaning?.kind === "web" && meaning.link) {
    const [address, title] = meaning.fields.map((field) => field.shown);
    return [
      ...(title ? [make("p", "", title)] : []),
      ...linkWithHost(address ?? shown, meaning.link, "payload"),
    ];
  }
  if (meaning && KIND_NAMES[meaning.kind]) return fieldsOf(meaning);
  const text = make("p", "payload", shown);
  // A long text scrolls, and the keyboard must be able to do that.
  text.tabIndex = 0;
  if (typeof content !== "string") addPreview(new Blob([content]), text);
  return [text];
}

function actionsOf({ text, name, content }: Finding): HTMLElement[] {
  const saveIt = (): void => save(name, content);
  if (text === null)
    return [makeButton(`Save ${name}`, saveIt), ...shareButtons({ files: [typedFile(name, content)] })];
  return [makeButton("Copy", () => void copy(text)), ...shareButtons({ text }), makeButton("Save", saveIt)];
}

export function makeResultCard(finding: Finding, dismiss: () => void): HTMLLIElement {
  const kind = KIND_NAMES[finding.meaning?.kind ?? ""];
  const label = make("p", "note", kind ? `${kind} · ${finding.label}` : finding.label);
  const head = make("div", "card-head", label, makeCloseButton("Dismiss", dismiss));
  if (finding.isPart)
    return make("li", "card", head, make("p", "", "Scan the other parts too, and they are joined."));
  return make("li", "card", head, ...bodyOf(finding), make("div", "row", ...actionsOf(finding)));
}
