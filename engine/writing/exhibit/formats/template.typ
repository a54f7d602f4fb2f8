// Lays out the document model. Its strings are shown and never evaluated.
#let report = json(bytes(sys.inputs.document))

#set document(title: report.title)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10pt, ligatures: false)
#set par(spacing: 0.95em, leading: 0.55em)
#set page(
  paper: if report.paper == "letter" { "us-letter" } else { "a4" },
  flipped: report.is_landscape,
  margin: (x: 18mm, top: 16mm, bottom: 20mm),
  footer: context {
    set text(size: 8pt)
    let place = [Page #counter(page).display() of #counter(page).final().first()]
    grid(columns: (1fr, auto), gutter: 1em, report.footer, place)
  },
)
#show heading.where(level: 1): set text(size: 12.5pt)
#show heading.where(level: 2): set text(size: 10.5pt)
#show heading: set block(above: 1.4em, below: 0.75em)

// A word that is too long for its place may break anywhere. Any other stays whole.
// Boxes do this without putting invisible characters into the text.
#let breakable(words, longest: 64) = words.split(" ").map(word => {
  if word.clusters().len() > longest { word.clusters().map(box).join() }
  else if word.contains(regex("[-/–]")) and word.clusters().len() <= 24 { box(word) }
  else { word }
}).join(" ")

#let formula((kind, words, parts)) = {
  let parts = parts.map(formula)
  if kind == "name" { math.italic(symbol(words)) }
  else if kind == "sign" { symbol(words) }
  else if kind in ("word", "number") { math.upright(text(words)) }
  else if kind == "row" { parts.join() }
  else if kind == "fraction" { math.frac(..parts) }
  else if kind == "power" { math.attach(parts.at(0), t: parts.at(1)) }
  else if kind == "index" { math.attach(parts.at(0), b: parts.at(1)) }
  else if kind == "root" { math.sqrt(..parts) }
  else { math.lr(symbol("(") + parts.at(0) + symbol(")")) }
}

#let equation(item) = layout(room => {
  let shown = math.equation(math.display(formula(item.math)))
  let is-beside = item.label != "" and measure(shown).width < 0.6 * room.width
  let share = if is-beside { 62% } else { 100% }
  let factor = calc.min(1, 0.97 * float(share) * room.width / measure(shown).width)
  let fitted = scale(factor * 100%, reflow: true, box(inset: (y: 1pt), {
    show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
    shown
  }))
  let label = text(8pt, item.label)
  if is-beside { grid(columns: (share, 1fr), align: (left + horizon, right + horizon), fitted, label) }
  else if item.label == "" { fitted }
  else { stack(spacing: 0.4em, fitted, align(right, label)) }
})

#let listing(item) = {
  set text(size: item.size * 1pt)
  set par(leading: 0.4em)
  let count = item.shares.len()
  let is-facts = item.headings.len() == 0
  let breakable = breakable.with(longest: if is-facts { 64 } else { 16 })
  let cells(index, row) = if row.len() == 1 {
    // A subheading is repeated on the next page, and never ends one.
    (table.header(level: 2, table.cell(colspan: count, align: left, strong(breakable(row.first())))),)
  } else {
    row.enumerate().map(((column, cell)) => table.cell(
      breakable: cell.len() > 600,
      fill: if index in item.marked { luma(228) },
      if index in item.marked or (is-facts and column == 0) { strong(breakable(cell) + if is-facts { ":" }) } else { breakable(cell) },
    ))
  }
  block(breakable: item.rows.len() > 8, table(
    columns: if is-facts { (30mm, 1fr) } else { item.shares.map(share => share * 1fr) },
    align: (column, _) => if column in item.right { right } else { left },
    inset: (x: 0.33em, y: 2.6pt),
    stroke: if not is-facts { 0.4pt + luma(130) },
    ..if not is-facts { (table.header(..item.headings.map(words => table.cell(align: center + horizon, strong(breakable(words))))),) },
    ..item.rows.enumerate().map(pair => cells(..pair)).flatten(),
  ))
}

#grid(
  columns: (1fr, auto), gutter: 1em, align: horizon,
  text(17pt, weight: "bold", breakable(report.title, longest: 36)),
  if report.has_logo { box(width: 45mm, align(right, image("logo.png", height: 14mm, fit: "contain"))) },
)

#for item in report.blocks {
  if item.kind == "SectionHeading" { heading(level: item.level, breakable(item.text)) }
  else if item.kind == "Paragraph" {
    set text(if item.is_note { 8pt } else if item.mark != "" { 9pt } else { 10pt })
    let body = item.text.map(part => if type(part) == str { breakable(part) } else { math.equation(formula(part)) }).join()
    block(sticky: item.keeps_with_next, if item.mark == "" { body } else { grid(columns: (7mm, 1fr), item.mark, body) })
  }
  else if item.kind == "DocumentTable" { listing(item) }
  else if item.kind == "Equation" { block(spacing: 0.9em, sticky: item.keeps_with_next, inset: (left: 6mm), equation(item)) }
  else if item.kind == "Verdict" {
    block(width: 100%, inset: 8pt, stroke: 1.3pt, {
      for sentence in item.sentences { par(strong(breakable(sentence))) }
      for remark in item.remarks { par(breakable(remark)) }
    })
  } else if item.kind == "DocumentPicture" {
    block(breakable: false, {
      image(item.draw, width: 174mm, alt: item.caption)
      text(8pt, item.caption)
    })
  } else {
    block(breakable: false, above: 1.2em, table(
      columns: (25mm, ..item.fields.map(_ => 1fr)), stroke: 0.4pt, rows: (auto, 10mm), align: horizon,
      [], ..item.fields.map(strong),
      ..item.roles.map(role => (role, ..item.fields.map(_ => []))).flatten(),
    ))
  }
}
