// A4 sheets of 24 labels, 70 × 37 mm, in 3 columns and 8 rows.

#import "shared.typ": *
#import "written.typ": written
#let data = read-data()
#show: page-setup.with(language: data.language, title: data.words.title)
#set page(margin: 0mm, footer: none)

#let caption(words) = text(size: 8pt, fill: muted, words)
#let digits(code, size) = text(font: "DejaVu Sans Mono", size: size, weight: "bold", tracking: size / 12, code)
#let stub(person) = stack(
  spacing: 2.2mm,
  caption(data.words.stub),
  text(size: if person.name.clusters().len() > 30 { 8.5pt } else { 11pt }, strong(written(person.name))),
  text(size: 9pt, written(person.id)),
  digits(person.code, 12pt),
)
#let sticker(person) = stack(spacing: 3.5mm, caption(data.words.code), digits(person.code, 24pt))

#for sheet in data.people.chunks(8) {
  pagebreak(weak: true)
  grid(
    columns: (70mm,) * 3,
    rows: 37mm,
    inset: (x: 6mm),
    align: center + horizon,
    stroke: (paint: luma(190), thickness: 0.3pt, dash: "dotted"),
    ..sheet.map(person => (stub(person), sticker(person), sticker(person))).flatten(),
  )
}
