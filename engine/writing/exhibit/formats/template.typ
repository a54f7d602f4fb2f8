// Lays out the document model of ../document.py, which pdf.py passes in as JSON.
// Its strings are shown and never evaluated.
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
    let page-number = [Page #counter(page).display() of #counter(page).final().first()]
    grid(columns: (1fr, auto), gutter: 1em, report.footer, page-number)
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

// A Math node arrives as an array of its three fields.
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

// An equation is scaled down if it is too wide. Its label goes beside it if there is room.
#let equation(data) = layout(room => {
  let typeset = math.equation(math.display(formula(data.math)))
  let is-label-beside = data.label != "" and measure(typeset).width < 0.6 * room.width
  let column-width = if is-label-beside { 62% } else { 100% }
  let factor = calc.min(1, 0.97 * float(column-width) * room.width / measure(typeset).width)
  let scaled = scale(factor * 100%, reflow: true, box(inset: (y: 1pt), {
    show math.equation: set text(top-edge: "bounds", bottom-edge: "bounds")
    typeset
  }))
  let label = text(8pt, data.label)
  if is-label-beside {
    grid(columns: (column-width, 1fr), align: (left + horizon, right + horizon), scaled, label)
  }
  else if data.label == "" { scaled }
  else { stack(spacing: 0.4em, scaled, align(right, label)) }
})

// A table without headings is a list of labels and facts, and has no rules.
#let document-table(data) = {
  set text(size: data.type_size * 1pt)
  set par(leading: 0.4em)
  let column-count = data.column_fractions.len()
  let is-facts = data.headings.len() == 0
  let breakable = breakable.with(longest: if is-facts { 64 } else { 16 })
  let heading-cell(words) = table.cell(align: center + horizon, strong(breakable(words)))
  let body-cell(index, column, words) = {
    let is-marked = index in data.marked
    let is-bold = is-marked or (is-facts and column == 0)
    table.cell(
      breakable: words.len() > 600,
      fill: if is-marked { luma(228) },
      if is-bold { strong(breakable(words) + if is-facts { ":" }) } else { breakable(words) },
    )
  }
  let cells(index, row) = if row.len() == 1 {
    // A subheading is repeated on the next page, and never ends one.
    let subheading = table.cell(colspan: column-count, align: left, strong(breakable(row.first())))
    (table.header(level: 2, subheading),)
  } else {
    row.enumerate().map(((column, words)) => body-cell(index, column, words))
  }
  block(breakable: data.rows.len() > 8, table(
    columns: if is-facts { (30mm, 1fr) } else { data.column_fractions.map(part => part * 1fr) },
    align: (column, _) => if column in data.right { right } else { left },
    inset: (x: 0.33em, y: 2.6pt),
    stroke: if not is-facts { 0.4pt + luma(130) },
    ..if not is-facts { (table.header(..data.headings.map(heading-cell)),) },
    ..data.rows.enumerate().map(((index, row)) => cells(index, row)).flatten(),
  ))
}

#let paragraph(data) = {
  set text(if data.is_note { 8pt } else if data.mark != "" { 9pt } else { 10pt })
  let body = data.text.map(part => {
    if type(part) == str { breakable(part) } else { math.equation(formula(part)) }
  }).join()
  block(
    sticky: data.keeps_with_next,
    if data.mark == "" { body } else { grid(columns: (7mm, 1fr), data.mark, body) },
  )
}

#let verdict-box(data) = block(width: 100%, inset: 8pt, stroke: 1.3pt, {
  for sentence in data.sentences { par(strong(breakable(sentence))) }
  for remark in data.remarks { par(breakable(remark)) }
})

#let picture(data) = block(breakable: false, {
  image(data.file, width: 174mm, alt: data.caption)
  text(8pt, data.caption)
})

#let signature-block(data) = block(breakable: false, above: 1.2em, table(
  columns: (25mm, ..data.fields.map(_ => 1fr)), stroke: 0.4pt, rows: (auto, 10mm), align: horizon,
  [], ..data.fields.map(strong),
  ..data.roles.map(role => (role, ..data.fields.map(_ => []))).flatten(),
))

#grid(
  columns: (1fr, auto), gutter: 1em, align: horizon,
  text(17pt, weight: "bold", breakable(report.title, longest: 36)),
  if report.has_logo {
    box(width: 45mm, align(right, image("logo.png", height: 14mm, fit: "contain")))
  },
)

#for data in report.blocks {
  if data.kind == "SectionHeading" { heading(level: data.level, breakable(data.text)) }
  else if data.kind == "Paragraph" { paragraph(data) }
  else if data.kind == "DocumentTable" { document-table(data) }
  else if data.kind == "Equation" {
    block(spacing: 0.9em, sticky: data.keeps_with_next, inset: (left: 6mm), equation(data))
  }
  else if data.kind == "VerdictBox" { verdict-box(data) }
  else if data.kind == "DocumentPicture" { picture(data) }
  else { signature-block(data) }
}
