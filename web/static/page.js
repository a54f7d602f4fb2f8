// Holds what was typed, sends all of it with every edit, and shows only the answer to the last.
const $ = (selector) => document.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const PAUSE = 250; // ms after a keystroke

const empty = () => ({ file: null, shownGrid: null, tables: new Map(), said: { columns: {}, edits: {}, grouping: {}, skip: [] } });
let source = empty();
let earlier = null; // what a new file took the place of
let markets = null; // null leaves them to the file
let round = new AbortController();

function post(address, signal, extra = {}) {
  const body = new FormData();
  const rules = { markets, tier: $("#tier").value, ruleset: $("#ruleset").value };
  body.append("state", JSON.stringify({ ...source.said, ...rules }));
  if (source.file && !source.said.grid) body.append("file", source.file);
  for (const [name, file] of Object.entries(extra)) if (file) body.append(name, file);
  return fetch(address, { method: "POST", body, signal }).then(async (response) => {
    if (!response.ok) throw new Error(await response.text());
    return response;
  });
}

function refuse(title, error) {
  const isGone = error instanceof TypeError;
  $("#refusal h2").textContent = title;
  $("#refusal pre").textContent = isGone ? "rfcomply does not answer. Start 'rfcomply serve' again on the same port; what you typed is still here." : error.message;
  $("#refusal").hidden = false;
}

function say(words) {
  $("#status").textContent = $("#glance").textContent = words;
  $("#glance").hidden = !words;
}

function changed(pause = 0) {
  round.abort();
  const { signal } = (round = new AbortController());
  $("#results").setAttribute("aria-busy", "true");
  $("#table").classList.add("stale");
  all("[data-download]").forEach((button) => (button.disabled = true));
  $("#markets").disabled = Boolean($("#ruleset").value);
  $("#made").textContent = "";
  say("Updating…");
  setTimeout(() => signal.aborted || evaluate(signal), pause);
}

async function evaluate(signal) {
  try {
    const answer = await (await post("/evaluate", signal)).json();
    if (!signal.aborted) show(answer, signal);
  } catch (error) {
    if (signal.aborted) return;
    say("No result");
    refuse("There is no result", error);
  }
}

function show(answer, signal) {
  const focused = document.activeElement;
  const caret = [focused.selectionStart, focused.selectionEnd];
  const open = all("#results details[open]").map((details) => details.id);
  const scrolled = $("#table .scroll")?.scrollLeft;
  const column = $("#new-column")?.value;
  source.shownGrid = answer.grid;
  $("#refusal").hidden = true;
  $("#table").innerHTML = answer.table;
  $("#table").classList.remove("stale");
  $("#table").inert = false;
  $("#results").innerHTML = answer.results;
  $("#results").setAttribute("aria-busy", "false");
  $("#table .scroll")?.scrollTo(scrolled ?? 0, 0);
  if (all("#new-column option").some((option) => option.value === column)) $("#new-column").value = column;
  if (markets === null && answer.markets) {
    all("[name=market]").forEach((box) => (box.checked = answer.markets.includes(box.value)));
  }
  open.forEach((id) => document.getElementById(id)?.setAttribute("open", ""));
  const again = document.getElementById(source.focus ?? focused.id);
  if (again && again !== focused) {
    again.focus({ preventScroll: !source.focus });
    if (!source.focus && caret[0] != null) again.setSelectionRange(...caret);
  }
  source.focus = null;
  const isReady = Boolean($("[data-ready]"));
  all("[data-download]").forEach((button) => (button.disabled = !isReady));
  say(isReady || $("#results .message") ? answer.verdict : "");
  if ($("#plot")) fill($("#plot"), signal);
}

async function fill(part, signal) {
  const address = part.dataset.fetch;
  delete part.dataset.fetch;
  try {
    part.innerHTML = await (await post(address, signal)).text();
  } catch (error) {
    if (!signal.aborted) part.textContent = error.message;
  }
}

const isTyped = ({ said, tables }) =>
  [said, ...tables.values()].some((own) => own.grid || own.skip.length || Object.keys({ ...own.edits, ...own.grouping, ...own.columns }).length);

function start(next, wantsFilesRules) {
  // Only newer typing takes the place of typed work as the way back.
  if (isTyped(source) || !earlier || !isTyped(earlier.source)) earlier = { source, markets };
  $("#back").hidden = !earlier || !(earlier.source.file || earlier.source.said.grid || earlier.source.said.example);
  source = next;
  if (wantsFilesRules) markets = null;
  $("#table").inert = true;
  changed();
}

async function open(file) {
  if (!file) return;
  // Its bytes are kept, since a browser will not send a file that was saved again meanwhile.
  const kept = new File([await file.arrayBuffer()], file.name);
  $("#example").value = $("#file").value = "";
  start({ ...empty(), file: kept });
}

// The first edit of a device file makes it a grid of the page's own.
const grid = () => (source.said.grid ??= structuredClone(source.shownGrid));

function edit({ target }) {
  const { row, key, fact, cell, grouping, column, option } = target.dataset;
  const { said } = source;
  if (key !== undefined) grid().rows[row][key] = target.value;
  else if (fact !== undefined) grid().facts[fact] = target.value;
  else if (cell !== undefined) {
    said.edits[cell] = target.value;
    // Of a table's own Radio cell and our box beside it, the one typed in last holds.
    const ours = target.closest("tr").querySelector(`[data-grouping$=",${target.dataset.role}"]`);
    if (ours) delete said.grouping[ours.dataset.grouping];
  } else if (grouping !== undefined) said.grouping[grouping] = target.value;
  else if (column !== undefined) {
    said.columns = Object.fromEntries(Object.entries({ ...said.columns, [column]: target.value }).filter(([, role]) => role));
  } else if (option === "sheet" || option === "page") {
    // Another table has other cells.
    const name = option === "page" ? target.value.replace(/\D/g, "") : target.value;
    all("#table .scroll").forEach((part) => (part.inert = true));
    source.tables.set(said[option] ?? "", said);
    source.said = source.tables.get(name) ?? { ...empty().said, [option]: name };
  } else if (option === "device" || option === "encoding") said[option] = target.value;
  else if (target.name === "market") markets = all("[name=market]:checked").map((box) => box.value);
  else if (option === undefined) return;
  changed(target.matches("input:not([type])") ? PAUSE : 0);
}

function press({ target }) {
  const { remove, skip, download: kind } = target.dataset;
  const { said } = source;
  if (kind) return download(kind);
  if (remove !== undefined) {
    grid().rows.splice(remove, 1);
    source.focus = "add-row";
    $("#table").inert = true; // its rows have moved
  } else if (skip !== undefined) {
    said.skip = said.skip.includes(+skip) ? said.skip.filter((line) => line !== +skip) : [...said.skip, +skip];
  } else if (target.id === "add-row") source.focus = `cell-${grid().rows.push({}) - 1}-0`;
  else if (target.id === "add-column") {
    const { columns } = grid();
    if ($("#new-column").value && !columns.includes($("#new-column").value)) columns.splice(columns.indexOf("simultaneous"), 0, $("#new-column").value);
  } else if (target.id === "settle") delete grid().facts.doubts;
  else return;
  changed();
}

async function download(kind) {
  const { signal } = round;
  $("#made").textContent = "Writing…";
  try {
    const response = await post(`/download/${kind}`, signal, { template: kind === "docx" && $("#template").files[0] });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = response.headers.get("Content-Disposition").split("filename=")[1];
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    $("#refusal").hidden = true;
    $("#made").textContent = `Saved ${link.download}. ${decodeURIComponent(response.headers.get("X-Notes"))}`;
  } catch (error) {
    if (signal.aborted) return;
    $("#made").textContent = "Not written.";
    refuse("That file was not written", error);
    $("#refusal").scrollIntoView();
  }
}

document.addEventListener("input", edit);
document.addEventListener("click", press);
document.addEventListener("toggle", ({ target }) => {
  if (target.open) all("[data-fetch]", target).forEach((part) => fill(part, round.signal));
}, true);
$("#file").addEventListener("change", ({ target }) => open(target.files[0]));
$("#example").addEventListener("change", ({ target }) => {
  if (target.value) start({ ...empty(), said: { ...empty().said, example: target.value } }, true);
});
$("#clear").addEventListener("click", () => {
  $("#example").value = "";
  start(empty());
});
$("#back").addEventListener("click", () => {
  const back = earlier;
  earlier = null;
  start(back.source);
  markets = back.markets;
  if (markets) all("[name=market]").forEach((box) => (box.checked = markets.includes(box.value)));
  $("#example").value = source.said.example ?? "";
});
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files") || event.target.id === "template") return;
    event.preventDefault();
    document.body.classList.toggle("dragging", kind === "dragover");
    if (kind === "drop") open(event.dataTransfer.files[0]);
  });
}
// The verdict floats along only while the result is out of sight.
new IntersectionObserver(([entry]) => $("#glance").classList.toggle("needless", entry.isIntersecting), { rootMargin: "-90px" }).observe($("#results"));
addEventListener("beforeunload", (event) => {
  if (isTyped(source) || (earlier && isTyped(earlier.source))) event.preventDefault();
});
changed();
