import { element, setText } from "./dom.js";
import { describeState, isBad, labels, nounOf, optionsOf, pageOf, reword, size, titleOf, when, years } from "./words.js";

/** Shows jobs in a list. Rows stay in place, so that a link keeps the keyboard's focus. */
export function showJobs(list, jobs, { withRun = false } = {}) {
  const rows = jobs.map(job => [...list.children].find(row => row.dataset.id === job.id) ?? newRow(job));
  rows.forEach((row, i) => {
    if (list.children[i] !== row) list.insertBefore(row, list.children[i] ?? null);
    update(row, jobs[i], withRun);
  });
  while (list.children.length > rows.length) list.lastChild.remove();
}

function newRow(job) {
  const part = (tag, className) => element(tag, { className });
  const row = element("li", {},
    element("a", { href: pageOf(job) }, part("span", "title"), " ", element("small", {}, job.id)),
    part("strong", "state"), part("p", "what"), part("p", "note"), part("p", "hint"));
  row.dataset.id = job.id;
  return row;
}

function update(row, job, withRun) {
  const set = (className, text) => setText(row.querySelector(`.${className}`), text);
  set("title", titleOf(job));
  set("state", describeState(job));
  set("what", describe(job, withRun));
  set("note", job.note);
  set("hint", [when(job.submitted_at), job.bytes && size(job.bytes), job.state === "running" && howFar(job)].filter(Boolean).join(" · "));
  row.querySelector(".state").classList.toggle("bad", isBad(job));
}

function describe(job, withRun) {
  const { config, models, settings, decision_table, ...options } = optionsOf(job);
  const ofRun = job.kind === "run"
    ? [config, job.data && `${years(job.data)} · data ${job.data.hash.slice(0, 8)}`, job.models.map(model => model.name).join(", ")]
    : [withRun ? `${nounOf(job)} of ${job.run_name}` : job.name && nounOf(job), models];
  const option = ([field, value]) => (labels[field] ?? field).toLowerCase() + (value === "yes" ? "" : ` ${value}`);
  return [...ofRun, ...Object.entries(options).map(option), settings && "other settings"].filter(Boolean).join(" · ");
}

function howFar({ waiting_for, progress, models }) {
  if (waiting_for) return reword(waiting_for);
  if (progress) return progress.work + (progress.planned ? `, ${progress.done} of ${progress.planned}` : "");
  return models?.length > 0 && `${models.filter(model => model.phase === "done").length} of ${models.length} fits done`;
}
