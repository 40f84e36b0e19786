// What the app calls the kinds of text that have fields, and those fields.

export const KIND_NAMES: Partial<Record<string, string>> = {
  wifi: "Wi-Fi",
  contact: "Contact",
  event: "Event",
  otp: "One-time password",
  place: "Place",
  phone: "Phone number",
  sms: "Text message",
  email: "Email",
};

const FIELD_NAMES: Partial<Record<string, string>> = {
  job: "Job title",
  web: "Website",
  search: "Search for",
};

export function fieldName(name: string): string {
  return FIELD_NAMES[name] ?? name.charAt(0).toUpperCase() + name.slice(1);
}
