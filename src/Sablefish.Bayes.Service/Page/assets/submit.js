import { call, prefix, submitter } from "./api.js";
import { describeCheck } from "./data.js";
import { element, setText } from "./dom.js";
import { flag, lines, onSubmit, read, showFault, some, text, whole } from "./fields.js";
import { addFiles, addFolder, isConfig } from "./placing.js";
import { describeUse, pageOf } from "./words.js";

/** The form for a new run. It keeps the chosen files by their paths within the upload, and shows what the service makes of them. */
export function prepareForm(parts, readyConfigs, limits, leaving) {
  const { form, files: list, account, understood, pickFiles, pickFolder } = parts;
  const files = new Map();
  const post = submitter(form);
  const options = [whole("last_year"), whole("seed"), whole("chains"), whole("draws", "per chain"), flag("mode_only")];
  const words = [text("name"), lines("note")];
  parts.options.append(...options.map(field => field.element));
  parts.words.append(...words.map(field => field.element));
  let models = null;
  let adding = Promise.resolve();
  let checking = new AbortController();
  leaving.addEventListener("abort", () => checking.abort());

  const request = async more => asForm({ config: form.config.value, ...read([...options, ...(models ? [models] : []), ...more]) }, files, limits);

  function listFiles({ uses = [], faults = [] } = {}) {
    const origin = (path, file) => (path.split("/").at(-1) === file.name ? "" : ` (from ${file.name})`);
    list.replaceChildren(...[...files].map(([path, file]) => element("li", {},
      element("span", {}, path + origin(path, file)),
      element("span", { className: "use" }, ...uses.filter(use => use.path === path).map(describeUse)),
      element("button", { type: "button", ariaLabel: `Remove ${path}`, onclick: () => remove(path) }, "Remove"),
      // A workbook's fault names its sheet after the file.
      ...faults.filter(fault => fault.file === path || fault.file?.startsWith(`${path}, sheet `))
        .map(fault => element("p", { className: "fault" }, (fault.line ? `Line ${fault.line}: ` : "") + fault.message)))));
  }

  /** The models are known only once a config has been read. With none, there is no list. */
  function offerModels(checked) {
    models = checked && some("models", [...checked.members, ...checked.cases], checked.models.map(model => model.name));
    parts.models.replaceChildren(...(models ? [models.element] : []));
  }

  /** While someone types, only the last of several calls goes on to the service. */
  async function check({ after = 0 } = {}) {
    checking.abort();
    const { signal } = (checking = new AbortController());
    setText(account, "Checking…");
    await new Promise(resolve => setTimeout(resolve, after));
    if (signal.aborted) return;
    try {
      const checked = await call(`${prefix}/uploads/check`, { method: "POST", body: await request([]), signal });
      if (signal.aborted) return;
      listFiles({ uses: checked.items });
      if (!models) offerModels(checked);
      understood.replaceChildren(...describeCheck(checked));
      showFault(form, null);
      setText(account, "This can be run.");
    } catch (error) {
      if (signal.aborted) return;
      listFiles({ faults: error.errors });
      understood.replaceChildren();
      showFault(form, error, { focus: false });
      setText(account, "This cannot be run yet.");
    }
  }

  let listed = null;
  function inputsChanged(chosen = form.config.value) {
    const own = [...files.keys()].filter(isConfig).sort((a, b) => a.split("/").length - b.split("/").length);
    const names = own.length > 0 ? own : readyConfigs.map(config => config.name);
    const first = names.includes("bc") ? "bc" : names[0];
    form.config.replaceChildren(...names.map(name => new Option(name, name)));
    form.config.value = names.includes(chosen) ? chosen : first;
    // The models that were ticked stay so while only the data change.
    const config = files.get(form.config.value) ?? form.config.value;
    if (config !== listed) offerModels(null);
    listed = config;
    listFiles();
    understood.replaceChildren();
    form.dispatchEvent(new Event("input"));
    check();
  }

  function remove(path) {
    files.delete(path);
    inputsChanged();
    pickFiles.focus();
  }

  pickFiles.onchange = pickFolder.onchange = ({ target }) => {
    const picked = [...target.files];
    target.value = "";
    adding = adding.then(async () => {
      const config = target === pickFolder ? addFolder(files, picked) : await addFiles(files, picked, form.config.value);
      inputsChanged(config ?? undefined);
    });
  };
  form.config.onchange = () => inputsChanged();
  for (const part of [parts.options, parts.models]) part.oninput = () => check({ after: 500 });

  onSubmit(form, async () => {
    await adding;
    checking.abort();
    setText(account, "");
    try {
      location.hash = pageOf(await post(`${prefix}/runs`, { body: await request(words) }));
    } catch (error) {
      listFiles({ faults: error.errors });
      throw error;
    }
  });
  inputsChanged();
}

async function asForm(fields, files, limits) {
  const bytes = [...files.values()].reduce((sum, file) => sum + file.size, 0);
  if (bytes > limits.upload_bytes || files.size > limits.files)
    throw new Error(`An upload may hold ${limits.upload_bytes / 2 ** 20} MB in ${limits.files} files. Remove some.`);
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, typeof value === "string" ? value : JSON.stringify(value));
  for (const [path, file] of files) {
    // A browser will not read a file that was edited after it was picked.
    const content = await file.arrayBuffer().catch(() => {
      throw new Error(`${path} has changed since you added it. Add it again.`);
    });
    body.append("files", new Blob([content]), path);
  }
  return body;
}
