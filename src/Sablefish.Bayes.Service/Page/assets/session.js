import { ask, prefix } from "./api.js";

const dialog = document.getElementById("sign-in");
const form = dialog.querySelector("form");
let signedIn = null;

/** Asks for the token over whatever the page shows, and resolves once it is accepted. */
export function signIn() {
  return (signedIn ??= new Promise(resolve => {
    const fault = form.querySelector(".fault");
    dialog.onclose = () => signedIn && dialog.showModal();
    dialog.showModal();
    form.onsubmit = async event => {
      event.preventDefault();
      try {
        await send(form.token.value);
      } catch (error) {
        fault.textContent = error.message;
        form.token.ariaInvalid = "true";
        return;
      }
      signedIn = null;
      fault.textContent = "";
      form.token.ariaInvalid = "false";
      form.reset();
      dialog.close();
      resolve();
    };
  }));
}

/** A token that went through an email or a document may have gained quotes, spaces or invisible marks. */
async function send(pasted) {
  const token = pasted.replace(/[\s\p{Cf}]/gu, "");
  const unquoted = token.replace(/^["'`\p{Pi}\p{Pf}„‚]+|["'`\p{Pi}\p{Pf}]+$/gu, "");
  for (const candidate of new Set([token, unquoted].filter(text => /^[!-~]+$/.test(text)))) {
    try {
      return await ask(`${prefix}/session`, { method: "POST", headers: { Authorization: `Bearer ${candidate}` } });
    } catch (error) {
      if (error.status !== 401) throw error;
    }
  }
  throw new Error("That is not the access token.");
}

export async function signOut() {
  await ask(`${prefix}/session`, { method: "DELETE" }).catch(error => {
    if (error.status !== 401) throw error;
  });
}
