// The page and the exam's header, for every document that grader prints.

#let read-data() = json(bytes(sys.inputs.data))

#let muted = luma(85)
#let shade = luma(240)
#let thin = 0.5pt + luma(60)
#let hairline = 0.4pt + luma(175)

// Use it as `#show: page-setup.with(language: "fr", title: "…", footer: "…")`.
// Other named arguments, such as `flipped: true`, go to the page.
#let page-setup(
  body,
  language: "en",
  title: none,
  footer: none,
  size: 11pt,
  font: "Libertinus Serif",
  margin: (x: 20mm, top: 16mm, bottom: 20mm),
  ..options,
) = {
  set document(title: title)
  set text(font: (font, "Libertinus Serif", "Amiri", "New Computer Modern Math"), size: size, lang: language)
  set page(
    paper: "a4",
    margin: margin,
    footer: context {
      set text(size: 8.5pt, fill: muted)
      grid(
        columns: (1fr, auto),
        stroke: (top: hairline),
        inset: (x, y) => (top: 4pt, left: x * 2em),
        footer, counter(page).display("1 / 1", both: true),
      )
    },
    ..options.named(),
  )
  body
}

#let arabic(words) = text(font: ("Amiri", "Libertinus Serif"), lang: "ar", dir: rtl, words)

// `header` comes from typesetting.header_data; `kind` names the document, as in "Corrigé".
#let exam-header(header, kind: none) = block(width: 100%, below: 1.1em, breakable: false, {
  set par(justify: false, leading: 0.55em, spacing: 0.6em)
  set text(hyphenate: false)
  show "'": "’"
  let colon = if header.language == "fr" { "\u{a0}: " } else { ": " }
  let sides(rows, show-side) = if rows.any(row => row.at(1) != none) {
    let wanted(side) = calc.max(1pt, ..rows.map(row => measure(show-side(row.at(side))).width))
    context grid(
      columns: (wanted(0) / 1pt * 1fr, wanted(1) / 1pt * 1fr),
      column-gutter: 1em,
      row-gutter: 0.7em,
      align: (left + bottom, right + bottom),
      ..rows.map(row => (show-side(row.at(0)), arabic(show-side(row.at(1))))).flatten(),
    )
  } else {
    for row in rows { align(center, show-side(row.at(0))) }
  }
  let given(words) = if words != "" { words }

  if header.places.len() > 0 {
    sides(header.places.map(place => (given(place.text), given(place.ar))), side => text(size: 0.92em, side))
    v(0.3em)
    line(length: 100%, stroke: thin)
    v(0.3em)
  }
  if header.session.ar != "" { align(center, text(size: 1.2em, strong(arabic(header.session.ar)))); v(0.2em) }
  if header.session.text != "" { align(center, text(size: 1.2em, strong(header.session.text))); v(0.2em) }

  let named(name, value, colon) = if value != "" [#name#colon#strong(value)]
  let subjects = header.subjects.map(row => (
    named(row.name.text, row.value.text, colon),
    named(row.name.ar, row.value.ar, ": "),
  ))
  let fact(each) = {
    set par(leading: 0.8em)
    text(size: 0.85em, each.name.text + if each.name.ar != "" { h(0.7em) + box(arabic(each.name.ar)) })
    linebreak()
    strong(each.value)
  }
  // With nothing above it, the subject is the title of the page.
  let alone = header.places.len() == 0 and header.session.values().all(words => words == "")
  let count = calc.max(header.facts.len(), 1)
  table(
    columns: (1fr,) * count,
    stroke: thin,
    inset: 7pt,
    align: center + horizon,
    table.cell(colspan: count, inset: 0.8em, sides(subjects, side => text(size: if alone { 14pt } else { 10pt }, side))),
    ..header.facts.map(fact),
  )
  if kind != none { v(0.4em); align(center, text(size: 1.35em, weight: "bold", kind)) }
})
