import { signIn } from "./session.js";

// Relative, so that the page works under whatever path a proxy gives it.
export const prefix = "api/v1";

// A seed can have more digits than a JavaScript number keeps.
const parse = text => JSON.parse(text, (key, value, context) => (key === "seed" && value !== null ? context?.source ?? value : value));

// What a proxy in front of the service may answer in its place.
const down = "The service cannot be reached. Its jobs carry on when it is back.";
const ofProxy = { 413: "The web server in front of the service refuses an upload of this size. Ask whoever runs it to raise its limit.", 502: down, 503: down, 504: down };

/** The JSON of an answer. A refusal is thrown, with the status and errors of its problem document. */
export async function ask(path, options) {
  const unreachable = error => {
    throw error.name === "AbortError" ? error : new Error(down);
  };
  const response = await fetch(path, options).catch(unreachable);
  const body = response.headers.get("Content-Type")?.includes("json") ? parse(await response.text().catch(unreachable)) : null;
  if (response.ok) return body;
  const message = body?.detail ?? ofProxy[response.status] ?? `The service answered ${response.status}.`;
  throw Object.assign(new Error(message), { status: response.status, errors: body?.errors });
}

/** The same, but if the session has ended it waits for the token and goes on, so nothing on the page is lost. */
export async function call(path, options) {
  try {
    return await ask(path, options);
  } catch (error) {
    if (error.status !== 401) throw error;
    await signIn();
    return call(path, options);
  }
}

export const json = fields => ({ body: JSON.stringify(fields), headers: { "Content-Type": "application/json" } });

/** Returns a function that posts a form's request. Sent again unchanged, as after a lost answer, it starts no second job. */
export function submitter(form) {
  let key;
  form.addEventListener("input", () => (key = undefined));
  return (path, { body, headers }) => {
    key ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
    return call(path, { method: "POST", body, headers: { ...headers, "Idempotency-Key": key } });
  };
}
