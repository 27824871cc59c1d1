import { element, setText } from "./dom.js";

const phases = { waiting: "waiting", mode: "finding the mode", warmup: "warm-up", sampling: "sampling", done: "done" };
const diagnostics = ["Worst R-hat", "Least bulk ESS", "Least tail ESS", "Divergent"];

/** Builds a job's progress display, and returns a function that updates it in place. */
export function progressOf(job, into) {
  if (!job.models?.length) {
    const work = bar("Progress");
    into.replaceChildren(work.element);
    return ({ progress, state }) => (state === "finished" ? work.update("done") : work.update(progress?.work ?? state, progress?.done, progress?.planned));
  }
  const weighted = job.kind === "run";
  const sampled = job.models.some(model => !model.mode_only);
  const columns = ["Model", "Verdict", ...(weighted ? ["Weight"] : []), ...(sampled ? ["Chains", ...diagnostics] : [])];
  const rows = job.models.map(model => modelRow(model, columns));
  into.replaceChildren(element("table", { className: "fits" },
    element("thead", {}, element("tr", {}, ...columns.map(name => element("th", { scope: "col" }, name)))),
    element("tbody", {}, ...rows.map(row => row.element))));
  return now => rows.forEach((row, i) => row.update(now.models[i], now.state));
}

function verdictOf(model, state) {
  if (model.phase !== "done") return state === "running" ? phases[model.phase] : state === "queued" ? "waiting" : "stopped";
  if (model.mode_only) return model.succeeded === false ? "NO MODE" : "mode only";
  return model.converged ? "converged" : "NOT CONVERGED";
}

function modelRow(model, columns) {
  const chains = model.chains.map((_, i) => bar(`${model.name}, chain ${i + 1}`));
  // On a phone the columns are stacked, and each cell shows its own heading.
  const cells = Object.fromEntries(columns.slice(1).map(name => [name, element("td", {})]));
  for (const [name, cell] of Object.entries(cells)) cell.dataset.column = name;
  cells.Weight?.append(model.weight.toFixed(3));
  cells.Chains?.append(...chains.map(chain => chain.element));
  return {
    element: element("tr", {}, element("th", { scope: "row" }, model.name), ...Object.values(cells)),
    update(now, state) {
      now.chains.forEach((chain, i) => chains[i].update(phases[chain.phase] ?? chain.phase, chain.done, chain.planned));
      const verdict = verdictOf(now, state);
      setText(cells.Verdict, verdict);
      cells.Verdict.classList.toggle("bad", verdict.startsWith("NO"));
      const whole = ess => ess && Math.floor(ess);
      const values = [now.rhat?.toFixed(4), whole(now.ess_bulk), whole(now.ess_tail), now.divergences];
      diagnostics.forEach((name, i) => cells[name] && setText(cells[name], String(values[i] ?? "–")));
    },
  };
}

function bar(name) {
  const meter = element("progress", { ariaLabel: name, value: 0 });
  const text = element("span", {});
  return {
    element: element("div", { className: "chain" }, meter, text),
    update(phase, done, planned) {
      meter.value = planned ? done / planned : Number(phase === "done");
      setText(text, planned > 1 ? `${phase}, ${done} of ${planned}` : phase);
    },
  };
}
