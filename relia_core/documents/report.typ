// Sets the blocks that pdf.py passes as JSON. Users' text arrives as strings, never as markup.
#let report = json("report.json")
#let grey = rgb("#4b5563")

#set document(title: report.title, author: report.author)
#set page(paper: "a4", margin: 2cm, footer: context align(
  right, text(7.5pt, grey, counter(page).display("1 of 1", both: true)),
))
#set text(font: "DejaVu Sans", size: 9.5pt, fill: rgb("#1f2937"))
#show heading: set block(above: 2em, below: 0.9em)
#show heading.where(level: 1): set text(12.5pt, rgb("#1769a6"))
#show heading.where(level: 2): set text(9.5pt)

#let set-table(part) = {
  set text(part.points * 0.94pt)
  set table.cell(breakable: part.has_long_cells)
  let cells = if part.kind == "pairs" {
    part.rows.map(((label, words)) => (text(grey, label), words)).flatten()
  } else {
    (table.header(..part.rows.first().map(strong)), ..part.rows.slice(1).flatten())
  }
  block(breakable: part.rows.len() > 6 or part.has_long_cells, table(
    columns: part.shares.map(share => share * 1fr),
    stroke: (x: none, y: 0.4pt + rgb("#d1d5db")),
    fill: (_, row) => if row == 0 and part.kind == "table" { rgb("#e8f1f8") },
    inset: (x: 3.5pt, y: 4.5pt),
    ..cells,
  ))
}

#for part in report.blocks {
  set text(dir: if part.right_to_left { rtl } else { ltr })
  if part.kind == "break" {
    pagebreak(weak: true)
  } else if part.kind == "logo" {
    align(right, image(part.file, width: part.width * 1cm, alt: part.text))
  } else if part.kind == "picture" {
    image(part.file, width: part.width * 1cm, alt: part.text)
  } else if part.kind in ("table", "pairs") {
    set-table(part)
  } else if part.kind == "title" {
    block(width: 100%, text(18pt, strong(part.text)))
  } else if part.kind in ("heading", "subheading") {
    heading(level: if part.kind == "heading" { 1 } else { 2 }, part.text)
  } else if part.kind == "warning" {
    block(stroke: (left: 2pt + rgb("#e69f00")), inset: (left: 7pt, y: 2pt), text(8.5pt, part.text))
  } else if part.kind == "small" {
    block(text(7.5pt, grey, part.text))
  } else {
    block(width: 100%, sticky: part.leads_to_picture, par(part.text))
  }
}
