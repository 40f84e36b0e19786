// Takes payloads into the module's inbox. This has its own file so that no public declaration names the generated glue.

import type { wasm_bindgen as glue } from "../generated/glue.js";
import { bytesOf } from "./arguments.ts";
import { wrongType } from "./error.ts";
import type { Notice } from "./inbox.ts";
import { parseWithBothNames } from "./names.ts";
import type { Bytes } from "./results.ts";

/** What the module says of one payload. */
export interface Receipt {
  isOfTransfer: boolean;
  transferId: string | null;
  isNeeded: boolean;
  sent: string | null;
  notices: Notice[];
}

export function takeInto(inbox: glue.Inbox, payload: Uint8Array, time?: number): Receipt {
  const bytes = bytesOf(payload);
  if (!bytes) throw wrongType("a symbol's bytes", payload);
  const receipt = parseWithBothNames<Receipt>(inbox.take(bytes, time && time / 1000));
  return { ...receipt, notices: withContent(inbox, receipt.notices) };
}

export function withContent(inbox: glue.Inbox, notices: Notice[]): Notice[] {
  return notices.map((own) =>
    own.status === "saved" ? { ...own, content: inbox.next_file() as Bytes } : own,
  );
}
