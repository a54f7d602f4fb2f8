// The user's work: what was opened and typed. It survives a reload, and every change can be undone.
const WORK = "rfcomply.work";
const FILE = "rfcomply.file";
const MOST_UNDONE = 200;

export const nothingSaid = () => ({
  columns: {},
  edits: {},
  grouping: {},
  names: {},
  settings: {},
  checked: {},
  skip: [],
});

// `said` is about the table that is shown, and `others` about the file's other sheets or pages.
// Markets of null leave them to the file.
export let work = {
  said: nothingSaid(),
  others: {},
  rules: { markets: null, tier: "", ruleset: "", solve: "" },
  fileId: "",
};
export let file = null;
const stored = { work: true, file: true };
const earlier = [];
const later = [];
let lastTyping = null;

export const isKept = () => stored.work && stored.file;
export const canUndo = () => earlier.length > 0;
export const canRedo = () => later.length > 0;
const snapshot = () => ({ text: JSON.stringify(work), file });

function store(key, text) {
  sessionStorage.removeItem(key);
  try {
    if (text) sessionStorage.setItem(key, text);
    return true;
  } catch {
    return false; // the tab's storage is full
  }
}

function saveWork() {
  const text = JSON.stringify(work);
  stored.work = store(WORK, text);
  if (stored.work) return;
  // What was typed matters more than a file, which can be opened again.
  sessionStorage.removeItem(FILE);
  stored.file = !file;
  stored.work = store(WORK, text);
}

function saveFile() {
  const saved = file;
  store(FILE, "");
  stored.file = !saved;
  if (!saved || saved.size > 4e6) return;
  const reader = new FileReader();
  reader.onload = () => {
    if (saved === file)
      stored.file = store(
        FILE,
        JSON.stringify({ name: saved.name, base64: reader.result.split(",").pop() }),
      );
  };
  reader.readAsDataURL(saved);
}

// Makes one change that can be undone. The keystrokes in one box count as one, by `typingIn`.
export function change(make, typingIn = null) {
  if (typingIn === null || typingIn !== lastTyping) earlier.push(snapshot());
  lastTyping = typingIn;
  earlier.splice(0, earlier.length - MOST_UNDONE);
  later.length = 0;
  make(work);
  saveWork();
}

function travel(from, to) {
  if (!from.length) return;
  to.push(snapshot());
  const wanted = from.pop();
  const isOtherFile = wanted.file !== file;
  work = JSON.parse(wanted.text);
  file = wanted.file;
  lastTyping = null;
  if (isOtherFile) saveFile();
  saveWork();
}

export const undo = () => travel(earlier, later);
export const redo = () => travel(later, earlier);

export function start(said) {
  change(() => {
    Object.assign(work, { said: { ...nothingSaid(), ...said }, others: {}, fileId: "" });
    if (said.example) work.rules.markets = null;
    file = null;
  });
  saveFile();
}

export async function open(chosen, names = {}) {
  // Its bytes are kept, since a browser will not send a file that was saved again meanwhile.
  const bytes = await chosen.arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const fileId = `${digest.join(".")}/${chosen.name}`;
  const isAwaited = awaitedFile() && fileId === work.fileId;
  change(() => {
    if (!isAwaited) Object.assign(work, { said: { ...nothingSaid(), names }, others: {}, fileId });
    file = new File([bytes], chosen.name);
  });
  saveFile();
}

// The name of a file that was too large to keep through a reload.
export const awaitedFile = () =>
  work.fileId && !file ? work.fileId.slice(work.fileId.indexOf("/") + 1) : "";

export function restore() {
  const saved = JSON.parse(sessionStorage.getItem(WORK));
  const kept = JSON.parse(sessionStorage.getItem(FILE));
  if (saved) work = saved;
  if (kept && work.fileId)
    file = new File(
      [Uint8Array.from(atob(kept.base64), (letter) => letter.charCodeAt(0))],
      kept.name,
    );
}

// Puts a text at a path of `said`, as in ["grid", "rows", 2, "gain"]. Missing rows are added.
export function put(path, text) {
  let node = work.said;
  for (const step of path.slice(0, -1)) {
    while (Array.isArray(node) && node.length <= step) node.push({});
    node = node[step] ??= {};
  }
  node[path.at(-1)] = text;
}
