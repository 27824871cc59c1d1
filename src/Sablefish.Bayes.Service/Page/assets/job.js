import { call, parse, prefix, submitter } from "./api.js";
import { describeState, describeUse, element, isBad, link, setText, show, showFault, trouble, when } from "./dom.js";
import { progressOf } from "./progress.js";

const isActive = job => job.state === "queued" || job.state === "running";
const items = contents => contents.map(content => element("li", {}, ...[content].flat()));

/** One run or simulation, followed until it ends. */
export async function showJob(kind, id, signal, reload) {
  const job = await call(`${prefix}/${kind}/${id}`, { signal });
  const title = `${job.run_id ? "Simulation" : "Run"} ${id}`;
  const parts = show("job", title);
  parts.title.textContent = title;
  parts.about.append(
    "Of ", job.run_id ? link(`#/runs/${job.run_id}`, `run ${job.run_id}`) : job.request.config,
    `, with seed ${job.seed}. Submitted ${when(job.submitted_at)}.`);
  parts.upload.hidden = !job.uploaded?.length;
  parts.uploaded.append(...items((job.uploaded ?? []).map(file => `${file.path}: ${describeUse(file)}`)));
  const complain = error => signal.aborted || trouble(error.message);
  for (const action of ["cancel", "resume"])
    parts[action].onclick = () => call(`${job.links.self}/${action}`, { method: "POST" }).then(reload, complain);

  const showProgress = progressOf(job, parts.progress);
  function update(now) {
    showState(parts, now);
    showProgress(now);
    if (now.state === "finished") showResults(parts, now, signal).catch(complain);
  }
  update(job);
  if (isActive(job)) follow(job, update, signal, reload);
}

function follow(job, update, signal, reload) {
  const events = new EventSource(job.links.events);
  signal.addEventListener("abort", () => events.close());
  events.addEventListener("progress", event => update(parse(event.data)));
  events.addEventListener("end", event => {
    events.close();
    update(parse(event.data));
  });
  events.onopen = () => trouble(null);
  // The browser tries again by itself, unless it was refused.
  events.onerror = () => events.readyState === EventSource.CLOSED
    ? setTimeout(() => signal.aborted || reload(), 2000)
    : trouble("The service cannot be reached. The job carries on when it is back.");
}

function showState(parts, job) {
  setText(parts.state, describeState(job));
  parts.state.classList.toggle("bad", isBad(job));
  parts.cancel.hidden = !isActive(job);
  parts.resume.hidden = job.state !== "cancelled" && job.state !== "failed";
  setText(parts.error, job.error);
  setText(parts.notice, job.notice);
  if (parts.warnings.children.length !== job.warnings.length) parts.warnings.replaceChildren(...items(job.warnings));
}

async function showResults(parts, job, signal) {
  const { links } = job;
  const { items: files } = await call(links.files, { signal });
  const downloads = job.run_id
      ? files.filter(file => /^[^/]+\.(csv|parquet)$/.test(file.path)).map(file => link(file.url, file.path))
      : runDownloads(job);
  parts.downloads.replaceChildren(...items([...downloads, element("a", { href: links.report, download: "report.html" }, "Report (HTML)")]));
  parts.files.replaceChildren(...items(files.map(file => [link(file.url, file.path), ` (${Math.ceil(file.bytes / 1000)} kB)`])));
  parts.open.href = parts.report.src = links.report;
  parts.results.hidden = false;
  if (links.simulations && job.procedures.length > 0) await offerSimulation(parts, job, signal);
}

const runDownloads = ({ links, models }) => [
  link(links.status, "Status table (CSV)"),
  ...models.filter(model => !model.mode_only)
    .map(model => link(`${links.self}/draws?model=${encodeURIComponent(model.name)}`, `Draws of ${model.name} (Parquet)`)),
  ...(links.sample ? [link(links.sample, "Weighted sample of the ensemble (Parquet)")] : []),
];

/** One number, or NAME=TONNES for each region. What is neither goes as text, for the service to refuse. */
function previousLimit(written) {
  const tonnes = text => (/^\s*\d+(\.\d+)?\s*$/.test(text) ? Number(text) : text ?? "");
  if (!written.includes("=")) return { previous_tac: written.trim() ? tonnes(written) : null };
  const regions = written.split(",").map(part => part.split("="));
  return { previous_tac_by_region: Object.fromEntries(regions.map(([name, limit]) => [name.trim(), tonnes(limit)])) };
}

async function offerSimulation({ simulate: form, simulations, procedures, unconverged, start }, run, signal) {
  const post = submitter(form);
  form.onsubmit = async event => {
    event.preventDefault();
    const names = form.procedures.value.split(",").map(name => name.trim()).filter(Boolean);
    const request = {
      procedures: names.length > 0 ? names : null,
      replicates: form.replicates.value ? form.replicates.valueAsNumber : null,
      ...previousLimit(form.previous_tac.value),
      allow_unconverged: form.allow_unconverged.checked,
    };
    start.disabled = true;
    await post(run.links.simulations, JSON.stringify(request), { "Content-Type": "application/json" })
      .then(simulation => (location.hash = `#/simulations/${simulation.id}`), error => showFault(form, error));
    start.disabled = false;
  };
  procedures.textContent = `The config has ${run.procedures.join(", ")}.`;
  unconverged.hidden = run.converged;
  form.hidden = false;
  const earlier = await call(run.links.simulations, { signal });
  simulations.replaceChildren(...items(earlier.items.map(job => [link(`#/simulations/${job.id}`, job.id), `: ${describeState(job)}`])));
}
