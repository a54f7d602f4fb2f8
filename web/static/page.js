// Sends all the work with every edit, and shows only the answer to the last.
import { blockText, isDocument, lacksNames, parseBlock } from "./clipboard.js";
import { Grid } from "./grid.js";
import { inspect } from "./inspector.js";
import * as store from "./work.js";

const $ = (selector) => document.querySelector(selector);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const TYPING_PAUSE = 250; // ms after a keystroke in a box
const PLOT_PAUSE = 600; // ms, so that drawing does not hold up the next edit

let round = new AbortController();
let shownGrid = null; // of a device file, until its first edit makes it the user's own
let isNewSource = true;
let notice = ""; // to show with the next result
let pageNumber = 0; // of a PDF; 0 is the page with most values

function post(address, signal, extra = {}) {
  const body = new FormData();
  const { said, rules } = store.work;
  const state = address.startsWith("/page/")
    ? { ...said, grid: null, ...rules }
    : { ...said, ...rules };
  body.append("state", JSON.stringify(state));
  if (store.file && !state.grid) body.append("file", store.file);
  for (const [name, file] of Object.entries(extra)) if (file) body.append(name, file);
  return fetch(address, { method: "POST", body, signal }).then(async (response) => {
    if (!response.ok) throw new Error(await response.text());
    return response;
  });
}

function refuse(title, error) {
  const isGone = error instanceof TypeError;
  $("#refusal h2").textContent = title;
  $("#refusal pre").textContent = isGone
    ? "rfcomply does not answer. Start 'rfcomply serve' again on the same port. Your work is still here."
    : error.message;
  $("#refusal").hidden = false;
  $("#refusal").scrollIntoView({ block: "nearest" });
}

function say(words) {
  $("#status").textContent = $("#glance").textContent = words;
  $("#glance").hidden = !words;
}

function showChoices() {
  const { rules, said } = store.work;
  for (const select of all("[data-rule]")) select.value = rules[select.dataset.rule];
  if (rules.markets)
    for (const box of all("[name=market]")) box.checked = rules.markets.includes(box.value);
  $("#markets").disabled = Boolean(rules.ruleset);
  $("#example").value = said.example ?? "";
  $("#undo").disabled = !store.canUndo();
  $("#redo").disabled = !store.canRedo();
}

function changed(pause = 0) {
  round.abort();
  const { signal } = (round = new AbortController());
  showChoices();
  for (const part of all("#results, #details")) part.setAttribute("aria-busy", "true");
  $("#work").classList.add("stale");
  for (const button of all("[data-download]")) button.disabled = true;
  $("#made").textContent = "";
  say("Updating…");
  setTimeout(() => signal.aborted || evaluate(signal), pause);
}

// After a change that moves rows or columns, what is on the screen no longer takes edits.
function rearranged() {
  $("#inputs").classList.add("moving");
  changed();
}

function replaced() {
  isNewSource = true;
  pageNumber = 0;
  $("#table").inert = true; // its boxes are those of the device before
  $("#report").replaceChildren();
  $("#report").hidden = true;
  rearranged();
}

async function evaluate(signal) {
  try {
    const answer = await (await post("/evaluate", signal)).json();
    if (!signal.aborted) await show(answer, signal);
  } catch (error) {
    if (signal.aborted) return;
    say("No result");
    refuse("There is no result", error);
  }
}

async function show(answer, signal) {
  const focused = document.activeElement;
  const caret = [focused.selectionStart, focused.selectionEnd];
  const open = all("#details details[open]").map((details) => details.id);
  const isNew = isNewSource;
  isNewSource = false;
  shownGrid = answer.grid;
  $("#table").inert = false;
  $("#made").textContent = notice;
  notice = "";
  $("#refusal").hidden = true;
  for (const part of ["table", "tools", "results", "details"])
    $(`#${part}`).innerHTML = answer[part];
  if (store.work.rules.markets === null && answer.markets) {
    for (const box of all("[name=market]")) box.checked = answer.markets.includes(box.value);
  }
  for (const id of open) document.getElementById(id)?.setAttribute("open", "");
  if (!focused.isConnected) {
    const again =
      document.getElementById(focused.id) ?? $("#results [name=answer]") ?? $("#results");
    again.focus({ preventScroll: true });
    if (again.id === focused.id && caret[0] != null) again.setSelectionRange?.(...caret);
  }
  const isReady = Boolean($("[data-ready]"));
  for (const button of all("[data-download]")) button.disabled = !isReady;
  say(isReady || $("#results .message") ? answer.verdict : "");
  const hasPages = Boolean(
    store.file?.name.toLowerCase().endsWith(".pdf") && (answer.pages || store.work.said.grid),
  );
  $("#report").hidden = !hasPages;
  await grid.show(answer.sheet, isNew);
  if (signal.aborted) return;
  for (const part of all("#results, #details")) part.setAttribute("aria-busy", "false");
  $("#work").classList.remove("stale");
  $("#inputs").classList.remove("moving");
  if (store.awaitedFile())
    refuse(
      "Open the file again",
      new Error(
        `${store.awaitedFile()} was too large to keep. Open it again, and your edits to it come back.`,
      ),
    );
  if (hasPages) showPage(pageNumber);
  setTimeout(() => signal.aborted || !$("#plot") || fill($("#plot"), signal), PLOT_PAUSE);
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

// The report's page

async function showPage(number) {
  const { signal } = round;
  pageNumber = number;
  try {
    const html = await (await post(`/page/${number}`, signal)).text();
    if (signal.aborted || pageNumber !== number) return;
    const { scrollLeft = 0, scrollTop = 0 } = $("#report .paper") ?? {};
    const focused = document.activeElement.closest("#report [id]")?.id;
    $("#report").innerHTML = html;
    $("#report").classList.toggle("plain", Boolean(store.work.said.grid));
    $("#report .paper").scrollTo(scrollLeft, scrollTop);
    if (focused) document.getElementById(focused)?.focus();
    pageNumber = Number($("#page-number").dataset.number);
    pointAtSource();
  } catch (error) {
    if (!signal.aborted) $("#report").textContent = error.message;
  }
}

function pointAtSource() {
  const { top, left } = grid.selection;
  const source = grid.sheet?.rows[top]?.cells[left]?.source;
  for (const outline of all("#report rect"))
    outline.classList.toggle("chosen", outline.dataset.source === source);
  const paper = $("#report .paper");
  const chosen = $("#report rect.chosen")?.getBoundingClientRect();
  if (!chosen) return;
  const frame = paper.getBoundingClientRect();
  if (chosen.top < frame.top || chosen.bottom > frame.bottom)
    paper.scrollBy(0, chosen.top - frame.top - frame.height / 2);
  if (chosen.left < frame.left || chosen.right > frame.right)
    paper.scrollBy(chosen.left - frame.left - frame.width / 2, 0);
}

function selectSource(source) {
  const row = grid.sheet.rows.findIndex(({ cells }) =>
    cells.some((cell) => cell.source === source),
  );
  if (row >= 0)
    grid.reveal(
      row,
      grid.sheet.rows[row].cells.findIndex((cell) => cell.source === source),
    );
}

// Edits

function ownGrid() {
  const { said } = store.work;
  said.grid ??= structuredClone(shownGrid);
  said.grid.units ??= {};
  return said.grid;
}

function putAll(edits) {
  for (const [path, text] of edits) {
    if (path[0] === "grid") {
      const { columns } = ownGrid();
      if (path[1] === "rows" && !columns.includes(path[3])) columns.push(path[3]);
    }
    store.put(path, text);
  }
}

function write(edits, typingIn = null) {
  store.change(() => putAll(edits), typingIn);
  changed(typingIn ? TYPING_PAUSE : 0);
}

// An answer overrules the file, so it goes when what it was about is edited. Without keys, all go.
function dropAnswers(keys) {
  const { settings } = store.work.said;
  for (const address of Object.keys(settings)) {
    if (!keys || keys.includes(address.split(":").pop())) delete settings[address];
  }
}

function editCells(cells) {
  const { sheet } = grid;
  store.change(({ said }) => {
    for (const [row, column, text] of cells) {
      const cell = sheet.rows[row]?.cells[column];
      if (cell?.source) dropAnswers(cell.rivals);
      if (cell?.replaces) delete said.grouping[cell.replaces[1]];
      putAll([
        [sheet.isTyped ? ["grid", "rows", row, sheet.columns[column].key] : cell.path, text],
      ]);
    }
  });
  changed();
}

function rearrange(make) {
  store.change(make);
  rearranged();
}

const actions = {
  roleOf: (header) => store.work.said.columns[header] ?? "",
  setRole: (header, role) =>
    rearrange(({ said }) => {
      dropAnswers();
      if (role) said.columns[header] = role;
      else delete said.columns[header];
    }),
  setUnit: (key, unit) => rearrange(() => (ownGrid().units[key] = unit)),
  skip: (line) =>
    rearrange(({ said }) => {
      if (said.skip.includes(line)) dropAnswers();
      said.skip = said.skip.includes(line)
        ? said.skip.filter((other) => other !== line)
        : [...said.skip, line];
    }),
  removeRow: (row) => rearrange(() => ownGrid().rows.splice(row, 1)),
  removeColumn: (key) =>
    rearrange(() => {
      const own = ownGrid();
      own.columns = own.columns.filter((other) => other !== key);
      for (const row of own.rows) delete row[key];
    }),
};

const grid = new Grid($("#grid"), {
  onEdit: editCells,
  onLeave: () => $("#cell").focus(),
  onSelect(row, column) {
    inspect(grid.sheet, row, column, actions);
    const page = grid.sheet?.rows[row]?.page;
    if (page && page !== pageNumber && grid.hasFocus && !$("#report").hidden) showPage(page);
    else pointAtSource();
  },
});

// Another sheet or page has other cells, so each keeps its own edits.
function chooseTable(option, text) {
  store.change((work) => {
    if (option === "encoding") return void (work.said.encoding = text);
    const name = option === "page" ? text.replace(/\D/g, "") : text;
    work.others[work.said[option] ?? ""] = work.said;
    work.said = Object.hasOwn(work.others, name)
      ? work.others[name]
      : { ...store.nothingSaid(), [option]: name };
  }, option);
  $("#inputs").classList.add("moving");
  changed(TYPING_PAUSE);
}

function typed({ target }) {
  const { path, option, rule, choice } = target.dataset;
  if (path) write([[JSON.parse(path), target.value]], target.matches("input") ? target.id : null);
  else if (target.id === "option-device")
    rearrange(({ said }) =>
      Object.assign(said, { device: target.value, names: {}, settings: {}, checked: {} }),
    );
  else if (option) chooseTable(option, target.value);
  else if (choice !== undefined && target.value)
    write(JSON.parse(target.selectedOptions[0].dataset.edits));
  else if (target.id === "new-column" && target.value) {
    rearrange(() => {
      ownGrid().columns.push(target.value);
      ownGrid().units[target.value] = target.selectedOptions[0].dataset.unit;
    });
  } else if (rule || target.name === "market") {
    const ticked = all("[name=market]:checked").map((box) => box.value);
    store.change(({ rules }) => (rule ? (rules[rule] = target.value) : (rules.markets = ticked)));
    changed();
  }
}

function answered(event) {
  event.preventDefault();
  const edits = [];
  for (const { dataset, elements } of all("form.question")) {
    const text = elements.answer?.value.trim();
    if (!text) continue;
    const answer = dataset.unit && /^[^a-zµ%]*\d$/i.test(text) ? `${text} ${dataset.unit}` : text;
    edits.push(...JSON.parse(dataset.paths).map((path) => [path, answer]));
  }
  write(edits);
}

async function takeOver() {
  const { signal } = round;
  try {
    const own = await (await post("/grid", signal)).json();
    rearrange((work) => (work.said = { ...store.nothingSaid(), grid: own }));
  } catch (error) {
    if (!signal.aborted) refuse("First mend the errors and answer the questions", error);
  }
}

function travel(step) {
  const source = ({ fileId, said }) => JSON.stringify([fileId, said.example]);
  const shape = ({ said }) =>
    JSON.stringify([said.grid?.columns, said.skip, said.sheet, said.page]);
  const before = store.work;
  step();
  if (source(before) !== source(store.work)) replaced();
  else if (shape(before) !== shape(store.work)) rearranged();
  else changed();
}

function pressed({ target }) {
  const { edits, skip, page, source, download: kind, only } = target.dataset;
  if (kind) download(kind, only);
  else if (edits && target.matches("button")) write(JSON.parse(edits));
  else if (skip) actions.skip(Number(skip));
  else if (page) showPage(Number(page));
  else if (source) selectSource(source);
  else if (target.id === "zoom") ($("#report").classList.toggle("zoomed"), pointAtSource());
  else if (target.id === "own-grid") takeOver();
  else if (target.id === "undo") travel(store.undo);
  else if (target.id === "redo") travel(store.redo);
  else if (target.id === "clear") (store.start({}), replaced());
}

async function open(file, names) {
  if (!file) return;
  await store.open(file, names);
  $("#file").value = "";
  replaced();
}

const isInABox = () => document.activeElement.matches("input:not([type]), textarea");

function pasted(event) {
  const text = event.clipboardData.getData("text/plain");
  if (grid.input && /[\t\n]./.test(text)) grid.abandonEntry();
  else if (isInABox()) return;
  if (!text.trim()) return void open(event.clipboardData.files[0]);
  event.preventDefault();
  const block = parseBlock(text);
  const fault = isDocument(block) ? pasteDocument(text) : pasteCells(block);
  if (fault) refuse("Nothing was pasted", new Error(fault));
}

function pasteDocument(text) {
  const { sheet, selection } = grid;
  const hasRows = Boolean(sheet?.rows.some((row) => row.cells.some((cell) => cell.text)));
  if (hasRows && sheet.isTyped && selection.top > 0) {
    return "A block with its header replaces the whole table. To do that, select the first row. To add rows, copy them without the header.";
  }
  if (hasRows) notice = "The pasted text has replaced the table. Undo brings that back.";
  const boxes = all("#table [data-identifies]").map((box) => [box.dataset.identifies, box.value]);
  open(new File([text], "Pasted text.txt"), Object.fromEntries(boxes));
}

function pasteCells(block) {
  if (grid.sheet?.isTyped && grid.selection.left === 0 && lacksNames(block)) {
    return "The first column is for names, and this block starts with numbers. If they are frequencies, select the Frequency cell.";
  }
  if (!grid.sheet || $("#inputs.moving") || !grid.paste(block)) {
    return "The block does not fit from the selected cell. Select its first cell, or copy it with its header row.";
  }
}

function copied(event) {
  if (!grid.hasFocus) return;
  event.preventDefault();
  event.clipboardData.setData("text/plain", blockText(grid.selectedTexts));
  if (event.type === "cut") grid.fill(() => "");
}

function shortcut(event) {
  const key = event.key?.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && !isInABox() && (key === "z" || key === "y")) {
    event.preventDefault();
    event.stopPropagation();
    travel(key === "y" || event.shiftKey ? store.redo : store.undo);
  } else if (grid.hasFocus && $("#inputs.moving") && key !== "escape") {
    event.preventDefault();
    event.stopPropagation();
  }
}

async function download(kind, only) {
  const { signal } = round;
  const address = only ? `/download/${kind}?${new URLSearchParams({ only })}` : `/download/${kind}`;
  $("#made").textContent = "Writing…";
  try {
    const response = await post(address, signal, {
      template: kind === "docx" && $("#template").files[0],
    });
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = response.headers.get("Content-Disposition").split("filename=")[1];
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    $("#refusal").hidden = true;
    $("#made").textContent =
      `Saved ${link.download}. ${decodeURIComponent(response.headers.get("X-Notes"))}`;
  } catch (error) {
    if (signal.aborted) return;
    $("#made").textContent = "Not written.";
    refuse("That file was not written", error);
  }
}

document.addEventListener("input", typed);
document.addEventListener("click", pressed);
document.addEventListener("submit", answered);
document.addEventListener("paste", pasted);
document.addEventListener("copy", copied);
document.addEventListener("cut", copied);
document.addEventListener("keydown", shortcut, true);
document.addEventListener(
  "toggle",
  ({ target }) => {
    if (target.open) for (const part of all("[data-fetch]", target)) fill(part, round.signal);
  },
  true,
);
$("#file").addEventListener("change", ({ target }) => open(target.files[0]));
$("#example").addEventListener("change", ({ target }) => {
  if (!target.value) return;
  store.start({ example: target.value });
  replaced();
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
new IntersectionObserver(
  ([entry]) => $("#glance").classList.toggle("needless", entry.isIntersecting),
  { rootMargin: "0px 0px -60px" },
).observe($("#results-title"));
addEventListener("beforeunload", (event) => store.isKept() || event.preventDefault());
store.restore();
changed();
