// Asks for the passphrase of a received file. A wrong one costs nothing.

import { make, makePassphraseInput, setText } from "../ui/dom.ts";
import { explain } from "../ui/words.ts";
import { decrypt, type Opened } from "../workers/encryption.ts";

export function makeUnlockForm(sealed: File, onOpen: (plain: Opened) => void): HTMLFormElement {
  const [input, button] = [makePassphraseInput(false), make("button", "primary", "Decrypt")];
  const problem = make("p", "problem");
  const form = make("form", "column", make("label", "", "Passphrase", input), problem, button);
  input.required = true;
  problem.role = "alert";
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    button.disabled = true;
    setText(problem, "");
    decrypt(sealed, input.value).then(onOpen, (error: unknown) => {
      setText(problem, explain(error));
      button.disabled = false;
    });
  });
  return form;
}
