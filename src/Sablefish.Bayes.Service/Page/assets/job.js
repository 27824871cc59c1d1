import { offerActions } from "./actions.js";
import { call } from "./api.js";
import { filesTable, hash, seriesTable } from "./data.js";
import { fill, items, keepCurrent, link, setText, setTitle, show, terms } from "./dom.js";
import { showJobs } from "./list.js";
import { progressOf } from "./progress.js";
import { hideResults, showResults } from "./results.js";
import { describeState, describeUse, isActive, isBad, labels, nounOf, optionsOf, reword, size, titleOf, when, years } from "./words.js";

/** One job of any kind. It is kept current whatever its state, since someone else may resume, rename or delete it. */
export async function showJob(path, signal) {
  let job = await call(path, { signal });
  let followers = [];
  let resultsOf = null;
  const parts = show("job", titleOf(job));
  const showProgress = progressOf(job, parts.progress);
  // The fits of a finished study would push its report far down.
  parts.fits.open = job.state !== "finished" || (job.models?.length > 0 && job.models.length <= 5);

  function update() {
    showState(parts, job);
    showRequest(parts, job);
    showProgress(job);
    const ending = job.state === "finished" ? job.ended_at : null;
    if (ending === resultsOf) return;
    resultsOf = ending;
    hideResults(parts);
    if (ending) showResults(parts, job, signal).catch(error => {
      // A service that was down may be back by the next refresh.
      if (!(error.status < 500)) resultsOf = null;
      else setText(parts.refusal, reword(error.message));
    });
  }
  update();

  const refresh = keepCurrent(signal, async () => {
    try {
      job = await call(path, { signal });
    } catch (error) {
      parts.page.hidden = error.status === 404;
      throw error;
    }
    update();
    if (job.kind === "run") {
      followers = (await call(`${path}/jobs?limit=200`, { signal })).items;
      showJobs(parts.followers, followers);
      parts.further.hidden = job.state !== "finished" && followers.length === 0;
    }
    return [job, ...followers].some(isActive);
  });
  offerActions(parts, () => ({ job, followers }), ({ repaired }) => {
    if (repaired) resultsOf = undefined;
    refresh();
  });
}

function showState(parts, job) {
  setTitle(titleOf(job));
  setText(parts.title, titleOf(job));
  fill(parts.about, [job.run_name], () => [`${nounOf(job)} ${job.id}`, ...(job.run_id ? [", of ", link(`#/runs/${job.run_id}`, job.run_name)] : [])]);
  setText(parts.state, describeState(job));
  parts.fits.hidden = job.state === "finished" && !job.models?.length;
  parts.state.classList.toggle("bad", isBad(job));
  parts.cancel.hidden = !isActive(job);
  parts.resume.hidden = job.state !== "cancelled" && job.state !== "failed";
  parts.remove.hidden = parts.repeat.hidden = isActive(job);
  setText(parts.note, job.note);
  setText(parts.error, reword(job.error));
  setText(parts.waiting, job.waiting_for);
  setText(parts.notice, job.notice);
  fill(parts.warnings, job.warnings.map(reword), items);
}

function showRequest(parts, job) {
  const { data } = job;
  const options = optionsOf(job);
  if (job.kind === "run") options.models = job.models.map(model => model.name).join(", ");
  if (job.procedures.length > 0 && job.kind === "simulation" && !options.decision_table) options.procedures = job.procedures.join(", ");
  if ("seed" in job.request) options.seed = String(job.seed);
  // An option that was left out is the config's, and a run says so.
  if (job.kind === "run") for (const field of ["last_year", "chains", "draws"]) options[field] ??= "as config";
  const targets = { from: `#/runs/${options.from}`, config: job.links.files && `${job.links.files}/config.toml` };
  fill(parts.request, [options, data?.hash, job.ended_at, job.bytes], () => terms([
    ...Object.entries(options).map(([field, value]) => [labels[field] ?? field, targets[field] ? link(targets[field], value) : value]),
    ["Years fitted", data && years(data)],
    ["Data hash", data && hash(data.hash)],
    ["Submitted", when(job.submitted_at)],
    ["Ended", when(job.ended_at)],
    ["Space", job.bytes && size(job.bytes)],
  ]));
  fill(parts.dataFiles, [data], () => (data ? [filesTable(data)] : []));
  fill(parts.series, [data], () => (data ? [seriesTable(data)] : []));
  fill(parts.uploaded, job.uploaded ?? [], files => items(files.map(file => `${file.path}: ${describeUse(file)}`)));
  parts.read.hidden = !data;
  parts.upload.hidden = !job.uploaded?.length;
}
