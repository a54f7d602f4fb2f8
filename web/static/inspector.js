// The line under the grid: where the selected cell came from, its marks, and what can be done with it.
const make = (tag, properties, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};

function menu(id, label, options, chosen, onChoice) {
  const select = make("select", { id, onchange: () => onChoice(select.value) });
  const groups = new Map();
  for (const { group, value, title } of options) {
    if (group && !groups.has(group))
      groups.set(group, select.appendChild(make("optgroup", { label: group })));
    (groups.get(group) ?? select).append(new Option(title, value, false, value === chosen));
  }
  return make("label", {}, label, select);
}

const button = (id, words, onclick) => make("button", { id, type: "button", onclick }, words);

function* typedTools(column, row, actions) {
  if (column.units.length) {
    const units = [
      ...(column.unit ? [] : [{ value: "", title: "In each cell" }]),
      ...column.units.map((unit) => ({ value: unit, title: unit })),
    ];
    yield menu("unit", "Unit of the column", units, column.unit, (unit) =>
      actions.setUnit(column.key, unit),
    );
  }
  yield button("remove-row", "Remove row", () => actions.removeRow(row));
  if (column.key !== "name")
    yield button("remove-column", "Remove column", () => actions.removeColumn(column.key));
}

function* fileTools(sheet, row, cell, actions) {
  if (cell.header) {
    const chosen = actions.roleOf(cell.header);
    const roles = [
      { value: "", title: chosen ? "As its header says" : cell.readAs },
      ...sheet.roles.filter((role) => !(role.hasUnit && cell.hasUnit)),
    ];
    yield menu("role", "Read the column as", roles, chosen, (role) =>
      actions.setRole(cell.header, role),
    );
  }
  if (row.line !== null) yield button("skip-row", "Leave row out", () => actions.skip(row.line));
}

export function inspect(sheet, rowNumber, columnNumber, actions) {
  const row = sheet?.rows[rowNumber];
  document.querySelector("#cell").hidden = !row;
  if (!row) return;
  const column = sheet.columns[columnNumber];
  const cell = row.cells[columnNumber];
  const place = `${cell.header ?? column.title}, ${cell.origin || row.name}`;
  const lines = [
    make(
      "p",
      {},
      make("b", {}, `${place}: `),
      cell.text || "empty",
      make("span", { className: "aside" }, ` ${column.help ?? ""}`),
    ),
  ];
  for (const { kind, text } of cell.marks ?? [])
    lines.push(
      make("p", { className: `mark ${kind.toLowerCase()}` }, make("b", {}, `${kind}: `), text),
    );
  const focused = document.activeElement.closest("#cell-tools [id]")?.id;
  document.querySelector("#cell-about").replaceChildren(...lines);
  document
    .querySelector("#cell-tools")
    .replaceChildren(
      ...(sheet.isTyped
        ? typedTools(column, rowNumber, actions)
        : fileTools(sheet, row, cell, actions)),
    );
  if (focused) document.getElementById(focused)?.focus();
}
