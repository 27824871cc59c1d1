import { call, json } from "./api.js";
import { setText } from "./dom.js";
import { onSubmit, showFault } from "./fields.js";
import { pageOf, reword, size, titleOf } from "./words.js";

/** The buttons of a job's page. `current` gives the job and those that start from it, and `changed` is called after each action. */
export function offerActions(parts, current, changed) {
  const path = current().job.links.self;
  const act = (button, action, then) => (button.onclick = async () => {
    button.disabled = true;
    setText(parts.refusal, "");
    await call(`${path}/${action}`, { method: "POST" }).then(then, error => setText(parts.refusal, reword(error.message)));
    button.disabled = false;
  });
  act(parts.cancel, "cancel", () => changed({}));
  act(parts.resume, "resume", () => changed({}));
  act(parts.repair, "resume", () => changed({ repaired: true }));
  act(parts.repeat, "repeat", copy => (location.hash = pageOf(copy)));

  const words = parts.renaming.querySelector("form");
  offerDialog(parts.rename, parts.renaming, () => {
    words.elements.name.value = current().job.name ?? "";
    words.elements.note.value = current().job.note ?? "";
  }, async () => {
    await call(path, { method: "PATCH", ...json(Object.fromEntries(new FormData(words))) });
    changed({});
  });

  // Other jobs go with a run only if the question named some.
  let named = 0;
  offerDialog(parts.remove, parts.removing, () => {
    const { job, followers } = current();
    named = followers.length;
    const others = named === 0 ? "" : ` and the ${named === 1 ? "job that starts" : `${named} jobs that start`} from it`;
    const bytes = [job, ...followers].reduce((sum, each) => sum + (each.bytes ?? 0), 0);
    setText(parts.loss, `This deletes “${titleOf(job)}”${others}, for everyone, and frees ${size(bytes)}. It cannot be undone.`);
  }, async () => {
    if (current().followers.length > named) throw new Error("Someone has started another job from this run. Close this, and look at it first.");
    await call(`${path}?all=${named > 0}`, { method: "DELETE" });
    const run = current().job.run_id;
    location.hash = run ? `#/runs/${run}` : "#/";
  });
}

function offerDialog(button, dialog, prepare, work) {
  const form = dialog.querySelector("form");
  button.onclick = () => {
    prepare();
    showFault(form, null);
    dialog.showModal();
  };
  form.querySelector("[type=button]").onclick = () => dialog.close();
  onSubmit(form, () => work().then(() => dialog.close()));
}
