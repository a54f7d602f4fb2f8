// Shows a sheet from the server in a Tabulator grid, with a spreadsheet's keys.
import { TabulatorFull as Tabulator } from "./tabulator/tabulator.min.js";

const MARKS = ["error", "wrong", "warning"];
const SPARE_ROWS = 2;
const MOST_ROWS = 5000;
const GROUPING = ["radio", "simultaneous"];
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const escaped = (text) =>
  Object.assign(document.createElement("div"), { textContent: text }).innerHTML;

export class Grid {
  // `onEdit` gets a list of [row, column, text]. `onSelect` gets a row and a column.
  constructor(element, { onEdit, onSelect, onLeave }) {
    Object.assign(this, { element, onEdit, onSelect, onLeave });
    this.sheet = this.table = this.waiting = this.input = this.firstKey = null;
    this.edits = [];
    this.updates = Promise.resolve();
    element.addEventListener("keydown", (event) => this.pressed(event), true);
    for (const kind of ["keyup", "mouseup"])
      element.addEventListener(kind, () => this.tellSelection());
  }

  get hasFocus() {
    return this.element.contains(document.activeElement) && !this.input;
  }

  // The selected cells, counted from 0 and without the column of row numbers.
  get selection() {
    const [range] = this.table?.getRanges() ?? [];
    if (!range) return { top: 0, bottom: 0, left: 0, right: 0 };
    const [left, right] = [range.getLeftEdge(), range.getRightEdge()].map((edge) =>
      Math.max(edge - 1, 0),
    );
    return { top: range.getTopEdge(), bottom: range.getBottomEdge(), left, right };
  }

  get selectedTexts() {
    const { top, bottom, left, right } = this.selection;
    return this.sheet.rows
      .slice(top, bottom + 1)
      .map((row) => row.cells.slice(left, right + 1).map((cell) => cell.text));
  }

  isEditable(row, column) {
    return this.sheet.isTyped
      ? row < MOST_ROWS && column < this.sheet.columns.length
      : Boolean(this.sheet.rows[row]?.cells[column]?.path);
  }

  cellAt(row, column) {
    return this.table.getRows()[row]?.getCells()[column + 1];
  }

  select(row, column) {
    const cell = this.cellAt(row, column);
    if (!cell) return;
    this.table.addRange(cell, cell);
    this.onSelect(row, column);
  }

  reveal(row, column) {
    this.table
      .getRows()
      [row]?.scrollTo("center", false)
      .catch(() => {});
    this.select(row, column);
  }

  tellSelection() {
    if (this.table) this.onSelect(this.selection.top, this.selection.left);
  }

  // A sheet that arrives while a cell is being typed in waits, so that no keystroke is lost.
  show(sheet, isNew) {
    this.updates = this.updates.then(() => {
      if (this.input && !isNew) return void (this.waiting = sheet);
      const layout = (one) => JSON.stringify([one?.isTyped, one?.columns]);
      return sheet && this.table && !isNew && layout(sheet) === layout(this.sheet)
        ? this.update(sheet)
        : this.build(sheet, isNew);
    });
    return this.updates;
  }

  rowData(number) {
    const { label, cells } = this.sheet.rows[number];
    return {
      id: number,
      label,
      ...Object.fromEntries(cells.map((cell, column) => [`c${column}`, cell.text])),
    };
  }

  emptyRow(number) {
    return {
      label: String(number + 1),
      name: `row ${number + 1}`,
      cells: this.sheet.columns.map(() => ({ text: "", marks: [] })),
    };
  }

  // There is always a row to go on typing in, without a wait for the server.
  extendBelow(last) {
    const { rows } = this.sheet;
    const first = rows.length;
    while (rows.length < Math.min(last + 1 + SPARE_ROWS, MOST_ROWS))
      rows.push(this.emptyRow(rows.length));
    if (rows.length > first)
      this.table.addData(rows.slice(first).map((_, offset) => this.rowData(first + offset)));
  }

  async update(sheet) {
    const old = this.sheet;
    const rows = this.table.getRows();
    if (!sheet.isTyped && sheet.rows.length < rows.length) return this.build(sheet, false);
    this.sheet = sheet;
    while (sheet.rows.length < rows.length) sheet.rows.push(this.emptyRow(sheet.rows.length));
    for (const [number, row] of rows.entries()) {
      if (JSON.stringify(old.rows[number]) === JSON.stringify(sheet.rows[number])) continue;
      row.update(this.rowData(number));
      row.reformat();
    }
    const added = sheet.rows
      .slice(rows.length)
      .map((_, offset) => this.rowData(rows.length + offset));
    if (added.length) await this.table.addData(added);
    this.tellSelection();
  }

  async build(sheet, isNew) {
    const { top, left } = this.selection;
    const focused = this.element.contains(document.activeElement) ? null : document.activeElement;
    this.table?.destroy();
    this.table = this.input = this.waiting = null;
    this.sheet = sheet;
    this.element.hidden = !sheet;
    if (!sheet) return this.onSelect(null, null);
    const table = new Tabulator(this.element, this.options());
    await new Promise((resolve) => table.on("tableBuilt", resolve));
    this.table = table;
    table.on("cellEdited", (cell) => this.edited(cell));
    this.describe();
    const [row, column] = isNew
      ? this.firstOfInterest()
      : [Math.min(top, sheet.rows.length - 1), Math.min(left, sheet.columns.length - 1)];
    this.reveal(row, column);
    if (focused === null) this.focus();
  }

  focus() {
    this.element.querySelector(".tabulator-tableholder")?.focus({ preventScroll: true });
  }

  firstOfInterest() {
    const { rows } = this.sheet;
    const marked = rows.findIndex((row) => row.cells.some((cell) => cell.marks?.length));
    if (marked >= 0) return [marked, rows[marked].cells.findIndex((cell) => cell.marks?.length)];
    return [
      Math.max(
        rows.findIndex((row) => row.kind === "data"),
        0,
      ),
      0,
    ];
  }

  // Tabulator's own roles leave the grid without a name, and its header as a second tab stop.
  describe() {
    const part = (name) => this.element.querySelector(`.tabulator-${name}`);
    this.element.setAttribute("aria-label", "Transmitters");
    part("header").removeAttribute("tabindex");
    part("tableholder").setAttribute("role", "rowgroup");
    part("tableholder").setAttribute("aria-describedby", "grid-keys");
    part("table").setAttribute("role", "presentation");
  }

  options() {
    const { columns, rows, isTyped } = this.sheet;
    const definition = (column, number) => {
      const longest = Math.max(
        0,
        ...rows
          .filter((row) => row.kind !== "line" && row.kind !== "header")
          .map((row) => row.cells[number].text.length),
      );
      const words = `${column.title} ${column.note ?? ""}`.split(" ").map((word) => word.length);
      const title =
        escaped(column.title) + (column.note ? `<small>${escaped(column.note)}</small>` : "");
      const wanted = Math.max(
        Math.min(longest, 16),
        Math.min(Math.max(...words), 10),
        isTyped && !number ? 12 : 6,
      );
      return {
        title,
        field: `c${number}`,
        widthGrow: (wanted + 1.5) / 8,
        minWidth: innerWidth < 700 ? wanted * 8 + 10 : 48,
      };
    };
    return {
      data: rows.map((_, number) => this.rowData(number)),
      columns: columns.map(definition),
      rowHeader: {
        title: "Row",
        field: "label",
        width: 42,
        minWidth: 42,
        frozen: true,
        editor: false,
        formatter: "plaintext",
        resizable: false,
      },
      columnDefaults: {
        headerSort: false,
        headerWordWrap: true,
        formatter: (cell) => this.drawn(cell),
        editor: (...how) => this.editor(...how),
        editable: (cell) => this.isEditable(...this.placeOf(cell)),
        variableHeight: true,
      },
      rowFormatter: (row) =>
        (row.getElement().dataset.kind = this.sheet.rows[row.getIndex()]?.kind ?? "data"),
      layout: "fitColumns",
      // A scroll farther than this draws the rows again, which would end an entry halfway.
      renderVerticalBuffer: 1500,
      maxHeight: "max(200px, 100vh - 470px)",
      editTriggerEvent: "dblclick",
      selectableRange: 1,
      selectableRangeRows: true,
      selectableRangeFill: true,
      selectableRangeAutoFocus: false,
      selectableRangeBlurEditOnNavigate: true,
      selectableRangeCommitEditOnNavigate: true,
    };
  }

  placeOf(cell) {
    return [cell.getRow().getIndex(), Number(cell.getField().slice(1))];
  }

  // Users' text goes in as text, never as markup.
  drawn(cell) {
    const [row, column] = this.placeOf(cell);
    const { marks = [], note } = this.sheet.rows[row]?.cells[column] ?? {};
    const box = cell.getElement();
    for (const kind of MARKS)
      box.classList.toggle(
        kind,
        marks.some((mark) => mark.kind.toLowerCase() === kind),
      );
    box.title = marks.map((mark) => `${mark.kind}: ${mark.text}`).join("\n");
    box.setAttribute(
      "aria-invalid",
      marks.some((mark) => mark.kind === "Error"),
    );
    const content = Object.assign(document.createElement("span"), {
      textContent: cell.getValue() ?? "",
    });
    if (note) content.append(Object.assign(document.createElement("small"), { textContent: note }));
    return content;
  }

  editor(cell, onRendered, _, cancel) {
    const [row, column] = this.placeOf(cell);
    const input = (this.input = document.createElement("input"));
    const replaces = this.firstKey !== null;
    input.value = replaces ? "" : (cell.getValue() ?? "");
    input.setAttribute(
      "aria-label",
      `${this.sheet.columns[column].title}, ${this.sheet.rows[row].name}`,
    );
    const finish = (keeps) => {
      if (this.input !== input) return;
      const { waiting } = this;
      const text = input.value.trim();
      this.input = this.waiting = null;
      cancel();
      if (keeps && (replaces || text !== (cell.getValue() ?? "")))
        this.write([[row, column, text]]);
      else if (waiting) this.show(waiting, false);
    };
    this.abandonEntry = () => finish(false);
    input.addEventListener("blur", () => finish(true));
    input.addEventListener("keydown", (event) => {
      if (event.isComposing) return;
      if (event.key === "Enter") finish(true);
      if (event.key === "Escape") finish(false);
      // After typing over a cell, an arrow key ends the entry and moves on.
      if (replaces && event.key in ARROWS) finish(true);
      else if (event.key !== "Tab" && event.key !== "Enter") event.stopPropagation();
    });
    onRendered(() => input.focus({ preventScroll: true }));
    return input;
  }

  // The cells of one drag of the fill handle make one change.
  edited(cell) {
    if (!this.edits.length) queueMicrotask(() => this.write(this.edits.splice(0)));
    this.edits.push([...this.placeOf(cell), cell.getValue() ?? ""]);
  }

  // The cells change at once, and their marks when the server has answered.
  write(edits) {
    const allowed = edits.filter(([row, column]) => this.isEditable(row, column));
    this.waiting = null;
    if (this.sheet.isTyped)
      this.extendBelow(allowed.reduce((last, [row]) => Math.max(last, row), 0));
    const rows = this.table.getRows();
    for (const [row, column, text] of allowed) {
      const cell = this.sheet.rows[row]?.cells[column];
      if (!cell) continue;
      cell.text = text;
      rows[row]?.update({ [`c${column}`]: text });
    }
    if (allowed.length) this.onEdit(allowed);
  }

  fill(textAt) {
    const { top, bottom, left, right } = this.selection;
    const edits = [];
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++)
        edits.push([row, column, textAt(row, column)]);
    }
    this.write(edits);
  }

  // Returns false, and changes nothing, if a cell of the block has nowhere to go.
  paste(block) {
    const { top, left } = this.selection;
    if (block.length === 1 && block[0].length === 1) return (this.fill(() => block[0][0]), true);
    const edits = block.flatMap((cells, down) =>
      cells.map((text, across) => [top + down, left + across, text]),
    );
    if (edits.some(([row, column, text]) => text && !this.isEditable(row, column))) return false;
    // Rows that get new names are other transmitters, which must not stay in the old radios.
    const { columns, isTyped } = this.sheet;
    if (isTyped && left === 0 && block[0].length > 1) {
      const beyond = columns.flatMap(({ key }, column) =>
        GROUPING.includes(key) && column >= block[0].length ? [column] : [],
      );
      for (const down of block.keys())
        edits.push(...beyond.map((column) => [top + down, column, ""]));
    }
    this.write(edits);
    return true;
  }

  pressed(event) {
    if (this.input || !this.table || event.altKey) return;
    const { top, bottom, left } = this.selection;
    const isCommand = event.ctrlKey || event.metaKey;
    if (!isCommand && (event.key.length === 1 || event.key === "Process")) {
      // The key itself then goes into the editor, which has taken the focus.
      this.firstKey = event.key;
      if (this.isEditable(top, left)) this.cellAt(top, left).edit();
      this.firstKey = null;
      return event.stopPropagation();
    }
    // At either end of a row, Tab leaves the grid.
    if (event.key === "Tab" && left === (event.shiftKey ? 0 : this.sheet.columns.length - 1))
      return event.stopPropagation();
    if (isCommand && event.key.toLowerCase() === "d") {
      const source = this.sheet.rows[top === bottom ? top - 1 : top];
      if (source) this.fill((_, column) => source.cells[column].text);
    } else if (event.key === "Delete" || event.key === "Backspace") this.fill(() => "");
    else if (event.key === "F2" && this.isEditable(top, left)) this.cellAt(top, left).edit();
    else if (event.key === "Enter") this.reveal(top + (event.shiftKey ? -1 : 1), left);
    else if (event.key === "Escape") this.onLeave();
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
