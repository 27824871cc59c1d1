import { call } from "./api.js";
import { element, items, link, setText } from "./dom.js";
import { offerJobs } from "./further.js";
import { size } from "./words.js";

export function hideResults(parts) {
  parts.results.hidden = parts.open.hidden = parts.offer.hidden = parts.damaged.hidden = true;
}

/** What a finished job has made, whether any of it is damaged, and what can be done next. */
export async function showResults(parts, job, signal) {
  const steps = [showFiles(parts, job, signal), job.kind === "run" && offerJobs(parts, job, signal)];
  const failures = (await Promise.allSettled(steps)).filter(step => step.status === "rejected");
  const { items: damaged } = await call(`${job.links.self}/damage`, { signal });
  parts.damaged.hidden = damaged.length === 0;
  setText(parts.lost, `Missing or changed since they were written: ${damaged.slice(0, 8).join(", ")}${damaged.length > 8 ? ", and others" : ""}.`);
  // Damage explains them, and is shown with its remedy.
  if (failures.length > 0 && damaged.length === 0) throw failures[0].reason;
}

async function showFiles(parts, job, signal) {
  const { links } = job;
  const { items: files } = await call(links.files, { signal });
  const main = job.kind === "run"
    ? runDownloads(job)
    : files.filter(file => /^[^/]+\.(csv|parquet|xlsx)$/.test(file.path)).map(file => link(file.url, file.path));
  const report = links.report ? [element("a", { href: links.report, download: "" }, "Report (HTML)")] : [];
  parts.downloads.replaceChildren(...items([...main, ...report]));
  parts.files.replaceChildren(...items(files.map(file => [link(file.url, file.path), ` (${size(file.bytes)})`])));
  parts.reading.hidden = parts.open.hidden = !links.report;
  parts.results.hidden = false;
  if (!links.report) return;
  parts.report.onload = () => copyForPrint(parts.report.contentDocument, parts.printed);
  parts.open.href = parts.report.src = links.report;
}

const runDownloads = ({ links, models }) => [
  link(links.status, "Status table (CSV)"),
  ...models.filter(model => !model.mode_only)
    .map(model => link(`${links.self}/draws?model=${encodeURIComponent(model.name)}`, `Draws of ${model.name} (Parquet)`)),
  ...(links.sample ? [link(links.sample, "Weighted sample of the ensemble (Parquet)")] : []),
];

/** A frame is printed only as far as its edge, so paper gets a copy of the report, which keeps its own styles in a shadow root. */
function copyForPrint(report, into) {
  const copy = document.importNode(report.documentElement, true);
  copy.querySelectorAll("meta, link, title:not(svg *)").forEach(unwanted => unwanted.remove());
  copy.querySelectorAll("details").forEach(folded => (folded.open = true));
  (into.shadowRoot ?? into.attachShadow({ mode: "open" })).replaceChildren(copy);
  into.classList.add("filled");
}
