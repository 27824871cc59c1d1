// The jobs that start from a finished run. Each is one row of `offers`; the form, its request and its messages follow from that.

import { call, json, prefix, submitter } from "./api.js";
import { element } from "./dom.js";
import { flag, lines, numbers, one, onSubmit, previousLimit, read, some, text, whole } from "./fields.js";
import { pageOf, titleOf, when } from "./words.js";

function offers(run, choices, others) {
  const hasDraws = Boolean(run.links.draws);
  const fitted = run.models.toSorted((a, b) => b.weight - a.weight).map(model => model.name);
  const models = [...new Set([...fitted, ...choices.members, ...choices.cases])];
  const fitting = () => [whole("seed", run.seed), whole("chains", "as the run"), whole("draws", "per chain"), flag("mode_only")];
  const procedures = () => (choices.procedures.length > 0 ? [some("procedures", choices.procedures, choices.usual_procedures)] : []);
  const projecting = () => [
    whole("replicates", choices.replicates), whole("years"), ...(choices.target_year ? [whole("target_year", choices.target_year)] : []),
    whole("seed", run.seed), ...(run.converged ? [] : [flag("allow_unconverged")]),
    lines("settings", "TOML: [simulation], [objectives], [procedures] or [scenarios]"),
  ];
  const steps = { retro: "Retrospective", sensitivity: "Sensitivity cases", simulation: "Simulation", decisions: "Decision table" };
  return [
    hasDraws && {
      title: "Simulation", to: "simulations", start: "Start a simulation", about: "Tests harvest procedures in closed loop against the draws.",
      fields: () => [...procedures(), previousLimit(), flag("tune"), ...projecting()],
    },
    hasDraws && {
      title: "Scenarios", to: "simulations", start: "Simulate the scenarios", about: "Tests procedures in other futures. Write further ones under Other settings.",
      fixed: { scenarios: ["all"] },
      fields: () => [...(choices.scenarios.length > 0 ? [some("scenarios", choices.scenarios, choices.scenarios)] : []), ...procedures(), previousLimit(), ...projecting()],
    },
    hasDraws && {
      title: "Decision table", to: "simulations", start: "Make the decision table", about: "Projects constant catches, with no feedback.",
      fixed: { decision_table: true }, fields: () => [numbers("catches_t", choices.catches_t), ...projecting()],
    },
    {
      title: "Review", to: "reviews", start: "Start the review",
      about: "One document for a panel: these fits, with a retrospective, the cases, a simulation and a decision table.",
      fields: () => [whole("peels"), whole("replicates", choices.replicates), ...(hasDraws ? [flag("sample_studies")] : []), ...procedures(),
        some("skip", Object.keys(steps), [], steps)],
    },
    {
      title: "Retrospective", to: "retrospectives", start: "Start the retrospective", about: "Refits one model without its latest years, for Mohn's rho and hindcasts.",
      fields: () => [one("model", models), whole("peels"), ...fitting()],
    },
    choices.cases.length > 0 && {
      title: "Sensitivity cases", to: "sensitivities", start: "Fit the cases", about: "Fits the config's cases beside their reference model.",
      fields: () => [some("cases", choices.cases, choices.cases), ...fitting()],
    },
    choices.procedures.length > 0 && {
      title: "Advice", to: "advice", start: "Work out the advice", about: "Next year's catch limit by one procedure.",
      fields: () => [one("procedure", choices.procedures, choices.advice_procedure), previousLimit(), ...(fitted.length > 1 ? [one("model", [["", "all of the run's"], ...fitted])] : [])],
    },
    {
      title: "Export", to: "exports", start: "Start the export", about: "The state of the stock in each of some draws, as Parquet tables for another simulator.",
      fields: () => (hasDraws ? [whole("draws", 1000), whole("seed", run.seed)] : []),
    },
    others.length > 0 && {
      title: "Comparison", to: "comparisons", start: "Compare the runs", about: "Bridges from another run to this one, and lists what differs in config and data.",
      fields: () => [one("from", others.map(other => [other.id, `${titleOf(other)}, ${when(other.submitted_at)}, ${other.id.slice(-4)}`]))],
    },
  ].filter(Boolean);
}

/** Shows a list of the jobs on offer, and the form of the chosen one. What was typed in the others is kept. */
export async function offerJobs({ offer, kinds, asked }, run, signal) {
  const [choices, runs] = await Promise.all([`${run.links.self}/choices`, `${prefix}/runs?state=finished&limit=200`].map(path => call(path, { signal })));
  const all = offers(run, choices, runs.items.filter(other => other.id !== run.id));
  const forms = [];
  kinds.replaceChildren(...all.map(({ title }) => new Option(title)));
  kinds.onchange = () => asked.replaceChildren((forms[kinds.selectedIndex] ??= formOf(all[kinds.selectedIndex], run)));
  kinds.onchange();
  offer.hidden = false;
}

function formOf({ title, to, start, about, fixed, fields: makeFields }, run) {
  const fields = [...makeFields(), text("name"), lines("note")];
  const form = element("form", { ariaLabel: title },
    element("p", { className: "hint" }, about),
    element("div", { className: "fields" }, ...fields.map(field => field.element)),
    element("p", { className: "fault", role: "alert" }),
    element("button", { className: "primary" }, start));
  const post = submitter(form);
  onSubmit(form, async () => {
    location.hash = pageOf(await post(`${run.links.self}/${to}`, json({ ...fixed, ...read(fields) })));
  });
  return form;
}
