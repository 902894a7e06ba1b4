// A student's marked copy, on one page where it can be.

#import "shared.typ": *
#import "written.typ": written
#let data = read-data()
#let margin = 12mm
#show: page-setup.with(language: data.language, title: data.pages.first().title, margin: margin)

#let sheet(copy, size) = {
  set text(size: size)
  set par(leading: 0.45em, spacing: 0.8em)
  let who = [#strong(written(copy.name))#if copy.name != "" [ · ]#written(copy.labels)]
  grid(
    columns: (1fr, auto),
    column-gutter: 1.5em,
    align: horizon,
    stack(spacing: 7pt, text(size: 13pt, strong(copy.title)), text(size: 11pt, who)),
    box(stroke: thin, inset: 8pt, text(size: if copy.provisional == "" { 15pt } else { 10pt }, strong(copy.total))),
  )
  if copy.provisional != "" { par(strong(copy.provisional)) }
  for note in copy.notes { block(written(note)) }
  let row(step) = (
    step.ask,
    written(step.answer),
    written(step.expected),
    box(if step.full { step.points } else { strong(step.points) })
      + if step.apart != "" { linebreak() + text(fill: muted, step.apart) },
    written(step.why) + for comment in step.comments { linebreak() + emph(written(comment)) },
  )
  table(
    columns: (4fr, 5fr, 5fr, auto, 4.5fr),
    align: (left, left, left, right, left),
    inset: (x: 3.5pt, y: 0.38em),
    stroke: (x, y) => (bottom: if y == 0 { thin } else { hairline }),
    table.header(..data.headings.map(strong)),
    ..copy.sections.map(section => (
      table.header(
        level: 2,
        repeat: false,
        table.cell(colspan: 3, fill: shade, strong(section.title)),
        table.cell(fill: shade, box(strong(section.points))),
        table.cell(fill: shade, none),
      ),
      ..section.steps.map(row),
    )).flatten(),
  )
}

#for copy in data.pages {
  // A page of its own, and the student's name on a second one.
  set page(footer: text(size: 7pt, fill: muted, written(copy.name) + h(1em) + written(copy.labels)))
  pagebreak(weak: true)
  context {
    let fits(size) = measure(sheet(copy, size), width: 210mm - 2 * margin).height <= 297mm - 2 * margin
    // Smaller type would save the second page, and cost the reader too much.
    let size = (8.5pt, 7.5pt, 7pt).find(fits)
    sheet(copy, if size == none { 8.5pt } else { size })
  }
}
