// The paper that students are given.
#import "shared.typ": *
#import "problems.typ": *

#let paper-setup = exam-setup.with(size: 11pt)

#let in-arabic = arabic
#let instructions(words, arabic: none) = align(center, {
  emph(words)
  if arabic != none { parbreak(); in-arabic(arabic) }
})

// Each row is (question, symbol to find, points).
#let questions(..rows) = {
  let count = rows.pos().len()
  let lines = for (index, (ask, symbol, points)) in rows.pos().enumerate() {
    // Neither the first nor the last question is left alone on a page.
    block(spacing: 0.85em, breakable: false, sticky: count > 1 and index in (0, count - 2), grid(
      columns: (1.7em, 1fr, 3.2em),
      column-gutter: 0.6em,
      align: (right, left, right),
      strong[#(index + 1).],
      if symbol == none { ask } else [#ask, #symbol],
      points-of(points),
    ))
  }
  together(lines, most: 75mm)
}

// Each sheet has a title and rows; a row is its name, then its formulas.
#let formula-sheet(name, ..sheets) = {
  let formulas(list) = layout(room => {
    set par(leading: 0.9em)
    set text(top-edge: "bounds", bottom-edge: "bounds")
    list.map(each => box(fitted($display(#each.body)$, room.width))).join(h(2.2em, weak: true) + " ")
  })
  let tables = for sheet in sheets.pos() {
    block(breakable: sheet.rows.len() > 8, above: 0.9em, table(
      columns: (30%, 1fr),
      stroke: thin,
      inset: 7pt,
      align: left + horizon,
      table.header(table.cell(colspan: 2, fill: shade, strong(sheet.title))),
      ..sheet.rows.map(row => (row.first(), formulas(row.slice(1)))).flatten(),
    ))
  }
  block(above: 2em, together(most: 170mm, {
    block(sticky: true, text(size: 1.12em, weight: "bold", name))
    tables
  }))
}
