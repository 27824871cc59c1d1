// Text enters the page only through text nodes, so nothing that a user wrote is ever read as markup.

/** An element with properties and children. A string child is text. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const link = (href, text) => element("a", { href }, text);

/** Shows a template, and returns its form and its elements by data-part. */
export function show(template, title) {
  const view = document.getElementById("view");
  view.replaceChildren(document.getElementById(template).content.cloneNode(true));
  document.title = `${title} - Sablefish.Bayes`;
  view.querySelector("h1").focus();
  const parts = [...view.querySelectorAll("[data-part]")].map(part => [part.dataset.part, part]);
  return { form: view.querySelector("form"), ...Object.fromEntries(parts) };
}

/** Leaves unchanged text alone, which a screen reader would announce again. */
export function setText(target, text) {
  if (target.textContent !== (text ?? "")) target.textContent = text ?? "";
}

export function trouble(message) {
  const banner = document.getElementById("trouble");
  setText(banner, message);
  banner.hidden = !message;
}

/** Says what is wrong with a form, and marks the field at fault. With no error, clears both. */
export function showFault(form, error) {
  form.querySelector("#fault").textContent = error?.message ?? "";
  for (const field of form.querySelectorAll("[name]")) {
    const wrong = error?.errors?.some(fault => fault.field === field.name) ?? false;
    field.ariaInvalid = String(wrong);
    field.ariaErrorMessageElements = wrong ? [form.querySelector("#fault")] : null;
    if (wrong) field.focus();
  }
}

export const when = time => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

export function describeState(job) {
  if (job.state === "queued") return `Queued, number ${job.queue_position}`;
  if (job.state !== "finished") return job.state[0].toUpperCase() + job.state.slice(1);
  if (job.converged) return "Finished, converged";
  const modeOnly = job.models?.some(model => model.mode_only) && !job.warnings.some(warning => warning.startsWith("NOT CONVERGED"));
  return modeOnly ? "Finished, mode only" : "Finished, NOT CONVERGED";
}

const uses = { config: "the config", data: "fitted", unused: "NOT USED", not_data: "not data" };

/** What becomes of an uploaded file. */
export const describeUse = ({ use, reason }) => uses[use] + (reason ? `: ${reason}` : "");

export const isBad = job => job.state === "failed" || describeState(job).includes("NOT CONVERGED");
