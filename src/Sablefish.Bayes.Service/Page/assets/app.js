import { call, prefix } from "./api.js";
import { clear, show, trouble } from "./dom.js";
import { showHome } from "./home.js";
import { showJob } from "./job.js";
import { signOut } from "./session.js";

const leave = document.getElementById("sign-out");
let leaving = new AbortController();

async function route() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  trouble(null);
  const [, place, rest] = location.hash.match(/^#\/([a-z]+)\/(.+)$/) ?? [];
  try {
    leave.hidden = !(await call(`${prefix}/session`, { signal })).needs_token;
    if (place === "open") open(decodeURIComponent(rest));
    else if (place && place !== "before") await showJob(`${prefix}/${place}/${encodeURIComponent(rest)}`, signal);
    else await showHome(rest, signal);
  } catch (error) {
    if (signal.aborted) return;
    clear();
    trouble(error.message);
    // A refusal would come again, but a service that is down may come back.
    if (!(error.status < 500)) setTimeout(() => signal.aborted || route(), 3000);
  }
}

/** Goes on to a link that needed a session. It can only be one of this service's own. */
function open(path) {
  const target = new URL(`.${path}`, location.href);
  if (!target.href.startsWith(new URL(`${prefix}/`, location.href).href)) throw Object.assign(new Error("This link leads nowhere."), { status: 404 });
  show("opening", "Opening").target.href = target;
  location.replace(target);
}

leave.onclick = () => signOut().then(() => {
  clear();
  leave.hidden = true;
  return route();
}, error => trouble(error.message));
addEventListener("hashchange", route);
route();
