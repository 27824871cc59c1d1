import { element, items, table } from "./dom.js";
import { reword, years } from "./words.js";

/** Enough of a hash to tell two apart. The whole of it is the tooltip. */
export const hash = text => element("code", { title: text }, text.slice(0, 12));

export const filesTable = data => table("Data files", ["File", "Years", "SHA-256"], data.files.map(file => [file.path, years(file), hash(file.sha256)]));

export const seriesTable = data => table("Data that were read", ["Data", "Years", "Count", "Detail"],
  data.series.map(row => [[row.source, row.fleet].filter(Boolean).join(": "), years(row), row.count, row.detail]));

/** What `sablefish check` would show. */
export const describeCheck = ({ family, notice, warnings, data, models }) => [
  element("h3", {}, "What was understood"),
  element("p", {}, `Family ${family}, ${years(data)}, data hash `, hash(data.hash), "."),
  element("ul", { className: "notice" }, ...items([notice, ...warnings.map(reword)].filter(Boolean))),
  seriesTable(data),
  table("To be fitted", ["Model", "Weight", "Years", "Parameters"], models.map(model =>
    [model.label ? `${model.name}: ${model.label}` : model.name, model.weight.toFixed(3), years(model), model.parameters])),
];
