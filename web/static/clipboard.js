// Blocks of cells as Excel copies them: tabs between cells, and quotes around a cell with a line break.
const CELL = /(?:"((?:[^"\t]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;
const FIGURE = /^\s*[-+−±]?[.,]?\d[^a-z]*(?:[a-zµ%/²]+2?\s*)?$/i;

export function parseBlock(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text
    .replace(/\r\n?/g, "\n")
    .replace(/\n+$/, "")
    .matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/\s+/g, " ").trim());
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

// A spreadsheet would run a text that starts as a formula does.
const inert = (text) =>
  /^[=+\-@"]/.test(text) && !/^[-+][\d.,]+( \w+)?$/.test(text) ? `'${text}` : text;

export const blockText = (rows) => rows.map((cells) => cells.map(inert).join("\t")).join("\n");

// Names that are numbers, and do not count the rows, are the frequencies of a block without names.
export const lacksNames = (rows) =>
  rows[0].length > 2 &&
  rows.some(([first], number) => /^\d[\d.,\s–-]*$/.test(first) && Number(first) !== number + 1);

// A table under its header, or the text of a report, is read as a file is. Anything else is cells.
export function isDocument(rows) {
  const hasFigure = (cells) => cells.some((cell) => FIGURE.test(cell));
  const width = Math.max(...rows.map((cells) => cells.length));
  if (rows.length < 2) return false;
  if (width === 1) return rows.some(([line]) => line.length > 40 || /[:=]\s*-?\d/.test(line));
  const startsWithHeader =
    !hasFigure(rows[0]) ||
    rows[0].some((cell) => /[a-z].*[([](dBm|dBi|MHz|GHz|mW|W|cm|mm)[)\]]/i.test(cell));
  return width > 2 && startsWithHeader && rows.slice(1).some(hasFigure);
}
