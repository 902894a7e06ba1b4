// The record of a ranking, which the jury signs.

#import "shared.typ": *
#import "written.typ": written
#let data = read-data()
#let words = data.words
#let provisional = data.provisional != ""
#let wide = data.columns.len() > 8

#show: page-setup.with(
  language: data.language,
  title: words.kind,
  footer: (if provisional { words.provisional }, words.kind, data.title).filter(part => part not in (none, "")).map(written).join(" · "),
  size: 10pt,
  margin: (x: 16mm, top: 16mm, bottom: 20mm),
  flipped: wide,
  foreground: if provisional { rotate(-35deg, text(size: 72pt, fill: rgb(0, 0, 0, 18), words.provisional)) },
)
#let part(name) = block(above: 1.2em, below: 0.7em, sticky: true, strong(name))
#let notice(words) = block(width: 100%, stroke: 1pt, inset: 7pt, strong(words))

#align(center, {
  for line in data.header { block(spacing: 0.8em, written(line)) }
  if data.header.len() > 0 { line(length: 100%, stroke: thin) }
  if data.title != "" { block(text(size: 1.25em, strong(written(data.title)))) }
  block(below: 1.3em, text(size: 1.6em, strong(words.kind)))
})
#if provisional { notice(data.provisional) }
#for call in data.calls { notice(call) }

#part(words.rules)
#list(..data.rules)
#data.counts

#let named = data.columns.any(column => column.kind == "name")
#let widest = if wide { 32mm } else { 23mm }
#let bold = ("admitted", "tie-for-seat")
#{
  set text(size: 9pt, number-width: "tabular")
  table(
    columns: data.columns.enumerate().map(((n, column)) => {
      if column.kind == "name" or (not named and n == data.columns.len() - 1) { 1fr } else { auto }
    }),
    align: (x, y) => horizon + if data.columns.at(x).kind == "number" { right } else { left },
    inset: (x: 4.5pt, y: 4.2pt),
    stroke: (x, y) => (
      top: if y <= 1 or data.rows.at(y - 1).standing != data.rows.at(y - 2).standing { thin } else { hairline },
      bottom: hairline,
    ),
    fill: (x, y) => if y == 0 { shade },
    table.header(..data.columns.map(column => context {
      let heading = strong(written(column.heading))
      let long = column.kind == "number" and measure(heading).width > widest
      if long { box(width: widest, text(size: 8pt, heading)) } else { heading }
    })),
    ..data.rows.map(row => row.cells.map(cell => {
      table.cell(breakable: false, if row.standing in bold { strong(written(cell)) } else { written(cell) })
    })).flatten(),
  )
}

#if data.open.len() > 0 {
  part(words.open)
  list(..data.open.map(written))
}

#block(breakable: data.jury.len() > 10, above: 1.6em, {
  text(size: 8.5pt, fill: muted)[#words.sources #data.sources.join(", ").]
  let blank(width) = box(width: width, repeat(gap: 1.5pt)[.])
  block(above: 2em)[#words.done #blank(55mm), #words.on #blank(40mm)]
  part(words.jury)
  table(
    columns: (1fr, 1fr),
    rows: (auto, 14mm),
    align: horizon,
    stroke: thin,
    fill: (x, y) => if y == 0 { shade },
    table.header(strong(words.member), strong(words.signature)),
    ..data.jury.map(member => (written(member), none)).flatten(),
  )
})
