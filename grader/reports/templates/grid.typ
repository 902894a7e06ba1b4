// The marking grid: one page for each copy.
#import "shared.typ": *
#import "problems.typ": *

#let grid-setup = exam-setup.with(size: 10pt, margin: (x: 14mm, top: 13mm, bottom: 17mm))

// As large as fits the page. What would be too small to read runs on to more pages.
#let on-one-page(body) = layout(room => {
  let sized(size) = text(size: size, body)
  let sizes = range(7).map(step => 9pt - step * 0.5pt)
  let fitting = sizes.find(size => measure(sized(size), width: room.width).height <= room.height - 2pt)
  sized(if fitting == none { 8pt } else { fitting })
})

#let grid-heading(name, subject, fields) = block(below: 0.9em, {
  grid(
    columns: (auto, 1fr),
    column-gutter: 2em,
    align: (left + bottom, right + bottom),
    text(size: 14pt, weight: "bold", name), text(size: 11pt, weight: "bold", subject),
  )
  v(14pt, weak: true)
  grid(
    columns: (1fr,) * fields.len(),
    column-gutter: 1.5em,
    ..fields.map(field => text(size: 9.5pt)[#field #box(width: 1fr, stroke: (bottom: hairline))]),
  )
})

#let step-id(name) = text(font: "DejaVu Sans Mono", size: 0.78em, name)

#let ticks(..rows) = rows.pos().map(((say, points)) => {
  unbroken(most: 70mm)[#box(square(size: 0.62em, stroke: thin))~#say~#points-of(points)]
}).join(h(0.7em, weak: true) + " ")

#let problem-row(title, id, note, points) = (
  table.cell(colspan: 5, fill: shade, align: left + horizon, {
    [#strong(title) #h(0.6em) #step-id(id)]
    if note != [] [#h(0.6em, weak: true) #box(text(size: 0.9em, emph(note)))]
  }),
  table.cell(fill: shade, strong(points)),
  table.cell(fill: shade)[],
)

#let step-row(number, id, expected, formula, value, points) = (
  [#number], step-id(id), par(leading: 0.85em, expected), formula, value, strong(points), [],
)

#let total-row(name, points) = (
  table.cell(colspan: 5, align: right + horizon, inset: 0.8em, strong(name)),
  strong(points),
  [],
)

#let marking-grid(headings, ..rows) = table(
  columns: (auto, auto, 1fr, auto, auto, auto, 16mm),
  stroke: 0.4pt + luma(110),
  inset: (x: 0.5em, y: 0.48em),
  align: (x, y) => horizon + if x in (1, 2) { left } else { center },
  table.header(..headings.map(name => text(size: 0.9em, strong(name)))),
  ..rows.pos().flatten(),
)
