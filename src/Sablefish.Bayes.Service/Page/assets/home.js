import { call, prefix } from "./api.js";
import { keepCurrent, setText, show } from "./dom.js";
import { showJobs } from "./list.js";
import { prepareForm } from "./submit.js";

/** All that is under way, a page of the runs (the newest, or those before a given one), and the form for a new run. */
export async function showHome(after, signal) {
  const get = paths => Promise.all(paths.map(path => call(`${prefix}/${path}`, { signal })));
  const [configs, limits] = await get(["configs", "limits"]);
  const parts = show("home", "Runs");
  prepareForm(parts, configs.items, limits, signal);
  parts.toForm.onclick = () => parts.form.config.focus();

  keepCurrent(signal, async () => {
    const [runs, active] = await get([`runs?limit=10${after ? `&after=${encodeURIComponent(after)}` : ""}`, "jobs?state=queued,running&limit=200"]);
    parts.underWay.hidden = active.total === 0;
    showJobs(parts.active, active.items.toReversed(), { withRun: true });
    showJobs(parts.runs, runs.items);
    setText(parts.count, runs.total === 0 ? "There are no runs yet." : `${runs.items.length} of ${runs.total}.`);
    parts.older.hidden = !runs.next;
    parts.older.href = `#/before/${runs.items.at(-1)?.id}`;
    return active.total > 0;
  });
}
