// The forms that Create offers, and the text that each makes. The library reads the same fields back.

type Values = Partial<Record<string, string>>;

export interface Kind {
  /** Each field's name, and its input's type or its choices. */
  fields: Record<string, string | string[]>;
  /** Without all of these there is no symbol yet. */
  needed: string[];
  compose: (values: Values) => string;
}

/** `?key=value&...`, of the values that are given. */
function query(values: Values): string {
  const pairs = Object.entries(values).flatMap(([key, value]) =>
    value ? [`${key}=${encodeURIComponent(value)}`] : [],
  );
  return pairs.length > 0 ? `?${pairs.join("&")}` : "";
}

const escaped = (value = ""): string => value.replace(/[\\;,]/g, "\\$&").replace(/\r?\n/g, "\\n");

/** A vCard or an event, with the lines that have a value. */
function card(type: string, lines: Values): string {
  const given = Object.entries(lines).flatMap(([key, value]) => (value ? [`${key}:${value}`] : []));
  return [`BEGIN:${type}`, ...given, `END:${type}`].join("\r\n");
}

/** `2026-12-24T18:30` as `20261224T183000`, which is that time wherever it is read. */
const moment = (value = ""): string => value && value.replace(/[-:]/g, "").padEnd(15, "0");

const dialled = (number = ""): string => number.replace(/\s/g, "");

export const KINDS: Partial<Record<string, Kind>> = {
  wifi: {
    fields: { network: "text", password: "text", security: ["WPA", "WEP"], hidden: ["no", "yes"] },
    needed: ["network"],
    compose({ network = "", password = "", security, hidden }): string {
      const [name, key] = [network, password].map((value) => value.replace(/[\\;,:"]/g, "\\$&"));
      return `WIFI:T:${key ? security : "nopass"};S:${name};${key ? `P:${key};` : ""}${hidden === "yes" ? "H:true;" : ""};`;
    },
  },
  contact: {
    fields: { name: "text", phone: "tel", email: "email", organisation: "text", address: "text", web: "url" },
    needed: ["name"],
    compose({ name = "", phone, email, organisation, address, web }): string {
      const given = name.trim().split(/\s+/);
      const family = given.pop();
      return card("VCARD", {
        VERSION: "3.0",
        N: `${escaped(family)};${escaped(given.join(" "))};;;`,
        FN: escaped(name),
        TEL: escaped(phone),
        EMAIL: escaped(email),
        ORG: escaped(organisation),
        ADR: address && `;;${escaped(address)};;;;`,
        URL: web,
      });
    },
  },
  event: {
    fields: {
      title: "text",
      start: "datetime-local",
      end: "datetime-local",
      location: "text",
      description: "textarea",
    },
    needed: ["title", "start"],
    compose: ({ title, start, end, location, description }) =>
      card("VEVENT", {
        SUMMARY: escaped(title),
        DTSTART: moment(start),
        DTEND: moment(end),
        LOCATION: escaped(location),
        DESCRIPTION: escaped(description),
      }),
  },
  otp: {
    fields: { issuer: "text", account: "text", secret: "text" },
    needed: ["account", "secret"],
    compose({ issuer, account, secret }): string {
      const label = [issuer, account].flatMap((part) => (part ? [encodeURIComponent(part)] : [])).join(":");
      return `otpauth://totp/${label}${query({ secret: secret?.replace(/\s/g, "").toUpperCase(), issuer })}`;
    },
  },
  place: {
    fields: { latitude: "number", longitude: "number" },
    needed: ["latitude", "longitude"],
    compose: ({ latitude, longitude }) => `geo:${Number(latitude)},${Number(longitude)}`,
  },
  phone: { fields: { phone: "tel" }, needed: ["phone"], compose: ({ phone }) => `tel:${dialled(phone)}` },
  sms: {
    fields: { phone: "tel", message: "textarea" },
    needed: ["phone"],
    compose: ({ phone, message }) => `SMSTO:${dialled(phone)}:${message}`,
  },
  email: {
    fields: { email: "email", subject: "text", message: "textarea" },
    needed: ["email"],
    compose: ({ email = "", subject, message }) =>
      `mailto:${encodeURIComponent(email).replace("%40", "@")}${query({ subject, body: message })}`,
  },
};
