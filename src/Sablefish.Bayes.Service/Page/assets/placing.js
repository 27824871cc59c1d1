// Where in the upload a file belongs. A browser gives a file that is picked alone no folder, so it is put where the config will look.

export const isConfig = path => path.toLowerCase().endsWith(".toml");

const isTable = path => /\.(csv|tsv|txt|xlsx)$/i.test(path);
const nameOf = path => path.split("/").at(-1);
const folderOf = path => path.split("/").slice(0, -1).join("/");
const join = (folder, name) => (folder ? `${folder}/${name}` : name);
const same = (a, b) => a.normalize().toLowerCase() === b.normalize().toLowerCase();

/** A name less what a browser or a file manager adds to that of a second copy: "catch (1).csv", "catch - Copy.csv". */
const original = name => name.replace(/(?<=.)(\s*\(\d+\)|\s+(-\s+)?copy(\s+\d+)?)+(?=\.[^.]+$)/i, "");

/** Adds the files of a folder, in place of all that came from a folder of its name before. */
export function addFolder(files, picked) {
  const top = picked[0]?.webkitRelativePath.split("/")[0];
  for (const path of [...files.keys()].filter(path => path.includes("/") && same(path.split("/")[0], top ?? ""))) files.delete(path);
  for (const file of picked)
    if (!file.webkitRelativePath.split("/").some(part => part.startsWith("."))) files.set(file.webkitRelativePath, file);
}

/** Adds files that were picked alone. Each takes the place of its namesake. Returns the path of the config to run, if there is one. */
export async function addFiles(files, picked, chosen) {
  // Of two versions of a file that are picked together neither is dropped, and the service asks for one.
  const hasTwin = file => picked.some(other => other !== file && same(original(other.name), original(file.name)));
  const namesakes = (file, paths) => hasTwin(file) ? [] : paths.filter(path => same(original(nameOf(path)), original(file.name)));
  const visible = picked.filter(file => !file.name.startsWith("."));

  let config = files.has(chosen) ? chosen : null;
  for (const file of visible.filter(file => isConfig(file.name))) {
    const beside = [...files.keys()].filter(path => folderOf(path) === folderOf(config ?? ""));
    const path = namesakes(file, beside)[0] ?? join(folderOf(config ?? ""), file.name);
    files.set(path, file);
    // A file of procedures alone is no config to run.
    if (config === null || (await dataOf(path, file)).length > 0) config = path;
  }

  const places = config === null ? [] : await dataOf(config, files.get(config));
  const home = homeOf(files, config, places[0]);
  for (const file of visible.filter(file => !isConfig(file.name))) {
    const isRead = path => [home, ...places].some(place => same(place, folderOf(path)) || same(place, path));
    const earlier = namesakes(file, [...files.keys()].filter(isRead));
    const fresh = join(home, isTable(file.name) && !hasTwin(file) ? original(file.name) : file.name);
    const workbook = places.find(place => same(nameOf(place), original(file.name)));
    // If a case has a table of this name too, only the user knows which is meant. The service refuses it where it is put.
    const unclear = new Set(earlier.map(folderOf)).size > 1;
    if (!unclear) earlier.forEach(path => files.delete(path));
    files.set(unclear ? join("unplaced", file.name) : workbook ?? (earlier.length === 1 ? earlier[0] : fresh), file);
  }
  return config;
}

/** The paths that a config's data keys name: its own, and then those of its cases. */
async function dataOf(path, file) {
  const text = await file.text().catch(() => "");
  return [...text.matchAll(/^\s*data\s*=\s*(["'])(.*?)\1/gm)].map(([, , written]) =>
    written.split(/[\\/]+/).reduce((at, part) => (part === ".." ? folderOf(at) : part === "." || !part ? at : join(at, part)), folderOf(path)));
}

/** The folder from which the tables are read. A config that came without its folders reads those beside it. */
function homeOf(files, config, named) {
  const paths = [...files.keys()];
  if (config === null) return paths.filter(isTable).map(folderOf).sort((a, b) => a.length - b.length)[0] ?? "";
  if (named === undefined || isTable(named)) return folderOf(config);
  const spelt = paths.map(folderOf).find(folder => same(folder, named));
  return spelt ?? (paths.every(path => folderOf(path) === folderOf(config)) ? folderOf(config) : named);
}
