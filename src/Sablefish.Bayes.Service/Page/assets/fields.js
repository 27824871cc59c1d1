// The fields of a form. Each is an element and a function that reads it as part of a request.

import { element } from "./dom.js";
import { labels, reword } from "./words.js";

const labelled = (name, control, className = "") => element("label", { className }, labels[name], Object.assign(control, { name }));

/** What is no number goes as text, for the service to refuse by the field's name. A long seed keeps its digits. */
function number(text) {
  const plain = text.trim().replace(/^(-?)0+(?=\d)/, "$1");
  return /^-?\d+(\.\d+)?$/.test(plain) ? JSON.rawJSON?.(plain) ?? Number(plain) : text;
}

function typed(name, control, read, className) {
  return { element: labelled(name, control, className), read: () => (control.value.trim() ? read(control.value) : {}) };
}

export const text = name => typed(name, element("input", { autocomplete: "off" }), value => ({ [name]: value }), "wide");

export const lines = (name, placeholder = "") => typed(name, element("textarea", { rows: 2, placeholder }), value => ({ [name]: value }), "wide");

export const whole = (name, usual) =>
  typed(name, element("input", { inputMode: "numeric", size: 12, placeholder: usual ?? "as config" }), value => ({ [name]: number(value) }));

/** A comma must have a space after it, so that 2,000 is refused and not read as two numbers. */
export const numbers = (name, usual) => typed(name, element("input", { placeholder: usual.join(", ") || "0, 1000, 2000" }),
  value => ({ [name]: value.trim().split(/[,;]?\s+|;/).map(number) }), "wide");

/** One number, or NAME=TONNES for each region. */
export const previousLimit = () => typed("previous_tac", element("input", { size: 28, placeholder: "tonnes, or REGION=tonnes, ..." }), value => {
  if (!value.includes("=")) return { previous_tac: number(value) };
  const regions = value.split(",").map(part => part.split("="));
  return { previous_tac_by_region: Object.fromEntries(regions.map(([region, limit]) => [region.trim(), number(limit ?? "")])) };
});

export function flag(name) {
  const box = element("input", { type: "checkbox", name });
  return { element: element("label", { className: "check" }, box, labels[name]), read: () => (box.checked ? { [name]: true } : {}) };
}

/** A choice is a name, or a value and its text. The value "" leaves the field out. */
export function one(name, choices, usual) {
  const options = choices.map(choice => (Array.isArray(choice) ? new Option(choice[1], choice[0]) : new Option(choice, choice)));
  const list = element("select", {}, ...options);
  if (usual) list.value = usual;
  return { element: labelled(name, list), read: () => (list.value ? { [name]: list.value } : {}) };
}

/** Several of some names. While just the `usual` ones are ticked, the field is left out. */
export function some(name, names, usual, texts = {}) {
  const boxes = names.map(value => element("input", { type: "checkbox", name, value, checked: usual.includes(value) }));
  const tickAll = checked => () => {
    boxes.forEach(box => (box.checked = checked));
    more.open ||= checked;
    boxes[0].dispatchEvent(new Event("input", { bubbles: true }));
  };
  const shortcuts = [["All", true], ["None", false]].map(([word, checked]) =>
    element("button", { type: "button", ariaLabel: `${word} of these`, onclick: tickAll(checked) }, word));
  const ticks = group => group.map(box => element("label", { className: "check" }, box, Object.hasOwn(texts, box.value) ? texts[box.value] : box.value));
  // A config may have dozens of cases beside its few members.
  const unusual = boxes.filter(box => !box.checked);
  const folded = unusual.length > 8 ? unusual : [];
  const more = element("details", { className: "wide", hidden: folded.length === 0 },
    element("summary", {}, `${folded.length} more`), element("div", {}, ...ticks(folded)));
  return {
    element: element("fieldset", { className: "wide" },
      element("legend", {}, labels[name]),
      ...ticks(boxes.filter(box => !folded.includes(box))),
      ...(names.length > 4 ? [element("span", { className: "actions" }, ...shortcuts)] : []),
      more),
    read() {
      const chosen = boxes.filter(box => box.checked).map(box => box.value);
      if (chosen.length === usual.length && usual.every(value => chosen.includes(value))) return {};
      if (chosen.length === 0) throw Object.assign(new Error(), { errors: [{ field: name, message: "tick at least one." }] });
      return { [name]: chosen };
    },
  };
}

export const read = fields => Object.assign({}, ...fields.map(field => field.read()));

/** The field of the form that a fault lies in, and the fault in the form's words. */
function place(error) {
  const fault = error?.errors?.[0];
  if (fault?.file === "settings.toml") return ["settings", `${labels.settings}${fault.line ? `, line ${fault.line}` : ""}: ${fault.message}`];
  if (!fault?.field) return [null, fault?.file ? error.message : reword(error?.message)];
  if (fault.field.startsWith("previous_tac") && fault.message.startsWith("it must be"))
    return ["previous_tac", `${labels.previous_tac}: it must be a number with no mark of thousands, or REGION=number for each region.`];
  return [fault.field, `${labels[fault.field] ?? fault.field}: ${reword(fault.message)}`];
}

/** Says what is wrong with a form, and marks the field at fault. With no error, clears both. */
export function showFault(form, error, { focus = true } = {}) {
  const [name, message] = place(error);
  const words = form.querySelector(":scope > .fault");
  words.textContent = message ?? "";
  for (const field of form.querySelectorAll("[name]")) {
    field.ariaInvalid = String(field.name === name);
    field.ariaErrorMessageElements = field.name === name ? [words] : null;
  }
  if (focus) form.querySelector("[aria-invalid=true]")?.focus();
}

/** Has a form do its work when it is submitted, once at a time, and show what went wrong. */
export function onSubmit(form, work) {
  const button = form.querySelector(".primary");
  form.onsubmit = async event => {
    event.preventDefault();
    button.disabled = true;
    showFault(form, null);
    await work().catch(error => showFault(form, error));
    button.disabled = false;
  };
}
