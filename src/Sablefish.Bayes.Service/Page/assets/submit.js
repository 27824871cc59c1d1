import { call, prefix, submitter } from "./api.js";
import { describeUse, element, setText, showFault } from "./dom.js";
import { addFiles, addFolder, isConfig } from "./placing.js";

/** The form for a new run. It keeps the chosen files by their paths within the upload, and shows what the service makes of each. */
export function prepareForm({ form, files: list, account, pickFiles, pickFolder, start }, readyConfigs, limits) {
  const files = new Map();
  const post = submitter(form);
  let adding = Promise.resolve();
  let checking = new AbortController();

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

  async function check() {
    checking.abort();
    const { signal } = (checking = new AbortController());
    setText(account, files.size > 0 ? "Checking the files…" : "");
    if (files.size === 0) return;
    try {
      const body = await request(form, files, limits);
      const { items: uses } = await call(`${prefix}/uploads/check`, { method: "POST", body, signal });
      if (signal.aborted) return;
      listFiles({ uses });
      setText(account, `These data will be fitted: ${uses.filter(file => file.use === "data").map(file => file.path).join(", ")}.`);
    } catch (error) {
      if (signal.aborted) return;
      listFiles({ faults: error.errors });
      setText(account, `This cannot be run yet. ${error.message}`);
    }
  }

  function filesChanged(chosen = form.config.value) {
    const own = [...files.keys()].filter(isConfig).sort((a, b) => a.split("/").length - b.split("/").length);
    const names = own.length > 0 ? own : readyConfigs.map(config => config.name);
    const first = names.includes("bc") ? "bc" : names[0];
    form.config.replaceChildren(...names.map(name => new Option(name, name)));
    form.config.value = names.includes(chosen) ? chosen : first;
    listFiles();
    showFault(form, null);
    form.dispatchEvent(new Event("input"));
    check();
  }

  function remove(path) {
    files.delete(path);
    filesChanged();
    pickFiles.focus();
  }

  pickFiles.onchange = pickFolder.onchange = ({ target }) => {
    const picked = [...target.files];
    target.value = "";
    adding = adding.then(async () => {
      const config = target === pickFolder ? addFolder(files, picked) : await addFiles(files, picked, form.config.value);
      filesChanged(config ?? undefined);
    });
  };
  form.onchange = ({ target }) => target.name && check();

  form.onsubmit = async event => {
    event.preventDefault();
    start.disabled = true;
    await adding;
    checking.abort();
    setText(account, "");
    try {
      const run = await post(`${prefix}/runs`, await request(form, files, limits));
      location.hash = `#/runs/${run.id}`;
    } catch (error) {
      listFiles({ faults: error.errors });
      showFault(form, error);
    } finally {
      start.disabled = false;
    }
  };
  filesChanged();
}

async function request(form, files, limits) {
  const bytes = [...files.values()].reduce((sum, file) => sum + file.size, 0);
  if (bytes > limits.upload_bytes || files.size > limits.files)
    throw new Error(`An upload may hold ${limits.upload_bytes / 2 ** 20} MB in ${limits.files} files. Remove some.`);
  const body = new FormData(form);
  for (const [path, file] of files) {
    // A browser will not read a file that was edited after it was picked.
    const content = await file.arrayBuffer().catch(() => {
      throw new Error(`${path} has changed since you added it. Add it again.`);
    });
    body.append("files", new Blob([content]), path);
  }
  return body;
}
