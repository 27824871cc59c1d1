// What the page calls things. Forms, lists of options and messages all take their words from here.

export const labels = {
  name: "Name", note: "Note", config: "Config", files: "Files", models: "Models", model: "Model", seed: "Seed", last_year: "Last year",
  chains: "Chains", draws: "Draws", mode_only: "Mode only", peels: "Years to peel", cases: "Cases", from: "Earlier run",
  procedures: "Procedures", procedure: "Procedure", scenarios: "Scenarios", decision_table: "Decision table", catches_t: "Catches (t)",
  replicates: "Replicates", years: "Years to project", target_year: "Target year", previous_tac: "Previous limit (t)",
  previous_tac_by_region: "Previous limit (t)", settings: "Other settings", tune: "Tune the harvest rate",
  allow_unconverged: "Although it did not converge", tables: "Tables", sample_studies: "Sample the peels and cases too", skip: "Leave out",
};

/** A message with the page's labels in place of the API's names. A config's own keys stay as they are. */
export const reword = text => text
  ?.replace(/(?<![\w.'])(previous_tac_by_region|previous_tac|allow_unconverged|mode_only(?! =)|last_year(?= \d))(?![\w.]\w)\b/g, name => `“${labels[name]}”`)
  .replace("” TONNES", "”")
  .replace("Repair it, by resuming its job.", "Choose Repair on its page.");

const nouns = { sensitivity: "Sensitivity cases" };
const capital = word => word[0].toUpperCase() + word.slice(1);

export function nounOf({ kind, request }) {
  if (request.decision_table) return "Decision table";
  if (request.scenarios) return "Scenarios";
  return request.tune ? "Tuning" : nouns[kind] ?? capital(kind);
}

export const titleOf = job => job.name ?? (job.kind === "run" ? job.request.config : nounOf(job));

export const pageOf = job => `#/${job.links.self.split("/").slice(-2).join("/")}`;

export const isActive = job => job.state === "queued" || job.state === "running";

export const isBad = job => job.state === "failed" || job.verdict === "not_converged";

export function describeState(job) {
  if (job.state === "queued") return `Queued, number ${job.queue_position}`;
  if (job.state !== "finished") return capital(job.state);
  if (job.verdict !== "converged") return job.verdict === "mode_only" ? "Finished, mode only" : "Finished, NOT CONVERGED";
  // Advice may come from the data alone, with no draws to converge.
  return job.kind === "advice" ? "Finished" : "Finished, converged";
}

function describeValue(value) {
  if (value === true) return "yes";
  if (Array.isArray(value)) return value.join(", ");
  return typeof value === "object" ? Object.entries(value).map(pair => pair.join("=")).join(", ") : String(value);
}

/** The options that a job was given, by field. */
export const optionsOf = job => Object.fromEntries(Object.entries(job.request)
  .filter(([field, value]) => value !== null && value !== false && field !== "name" && field !== "note")
  .map(([field, value]) => [field, describeValue(value)]));

export const years = ({ first_year, last_year }) => (first_year ? `${first_year}–${last_year}` : null);

export const when = time => time && new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

export const size = bytes =>
  bytes >= 1e9 ? `${(bytes / 1e9).toFixed(1)} GB` : bytes >= 1e6 ? `${(bytes / 1e6).toFixed(1)} MB` : `${Math.ceil(bytes / 1000)} kB`;

const uses = { config: "the config", data: "fitted", unused: "NOT USED", not_data: "not data" };

/** What becomes of an uploaded file. */
export const describeUse = ({ use, reason }) => uses[use] + (reason ? `: ${reason}` : "");
