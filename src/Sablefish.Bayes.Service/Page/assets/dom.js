// Text enters the page only through text nodes, so nothing that a user wrote is ever read as markup.

/** An element with properties and children. A string child is text. */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const link = (href, text) => element("a", { href }, text);

export const items = contents => contents.map(content => element("li", {}, ...[content].flat()));

export const table = (caption, columns, rows) => element("table", {},
  element("caption", {}, caption),
  element("thead", {}, element("tr", {}, ...columns.map(name => element("th", { scope: "col" }, name)))),
  element("tbody", {}, ...rows.map(cells => element("tr", {}, ...cells.map(cell => element("td", {}, cell ?? "–"))))));

/** Terms and their values, less those that have none. */
export const terms = pairs => pairs.filter(([, value]) => value)
  .flatMap(([term, value]) => [element("dt", {}, term), element("dd", {}, value)]);

export const clear = () => document.getElementById("view").replaceChildren();

export function setTitle(title) {
  document.title = `${title} - Sablefish.Bayes`;
}

/** Shows a template, and returns its elements by data-part. */
export function show(template, title) {
  const view = document.getElementById("view");
  view.replaceChildren(document.getElementById(template).content.cloneNode(true));
  setTitle(title);
  view.querySelector("h1").focus();
  return Object.fromEntries([...view.querySelectorAll("[data-part]")].map(part => [part.dataset.part, part]));
}

/** Leaves unchanged text alone, which a screen reader would announce again. */
export function setText(target, text) {
  if (target.textContent !== (text ?? "")) target.textContent = text ?? "";
}

const shown = new WeakMap();

/** Fills an element anew, but only if what it shows has changed. */
export function fill(target, from, make) {
  if (shown.get(target) === JSON.stringify(from)) return;
  shown.set(target, JSON.stringify(from));
  target.replaceChildren(...make(from));
}

export function trouble(message) {
  const banner = document.getElementById("trouble");
  setText(banner, message);
  banner.hidden = !message;
}

/**
 * Calls `refresh` until the page is left: every second while it returns true, and else less often. A browser has only six connections
 * to a site, for all its tabs, so a page asks again and holds no stream open. Returns a function that refreshes at once.
 */
export function keepCurrent(signal, refresh) {
  let wake = () => {};
  let wanted = false;
  const now = () => {
    wanted = true;
    wake();
  };
  document.addEventListener("visibilitychange", now, { signal });
  (async () => {
    while (!signal.aborted) {
      wanted = false;
      let busy = false;
      try {
        busy = await refresh();
        if (!signal.aborted) trouble(null);
      } catch (error) {
        if (!signal.aborted) trouble(error.message);
      }
      if (!wanted) await new Promise(resolve => setTimeout((wake = resolve), document.hidden ? 10_000 : busy ? 1000 : 2500));
    }
  })();
  return now;
}
