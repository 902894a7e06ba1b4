// What the paper, the correction and the grid have in common.
#import "shared.typ": *

#let by = h(0.15em) // between the factors of a product
#let unit(name) = h(0.22em) + box(text(font: "New Computer Modern", name))

#let exam-setup(body, language: "en", title: none, ..options) = {
  show: page-setup.with(language: language, title: title, footer: title, font: "New Computer Modern", ..options)
  set text(hyphenate: false)
  show regex("\p{L}+/\S{1,24}"): box // no line ends inside a unit
  show "·": set text(font: "Libertinus Serif") // the other font's dot is too wide for a unit
  show regex("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+"): raised => super(typographic: false, size: 0.7em, raised.text.normalize(form: "nfkc"))
  body
}

// Shrinks what is wider than the room it has.
#let fitted(body, width) = {
  let natural = measure(body).width
  if natural <= width { body } else { scale(width / natural * 100%, reflow: true, box(width: natural, body)) }
}

// A formula in a sentence moves whole to the next line, unless it is longer than a line.
#let unbroken(formula, most: 115mm) = context if measure(formula).width < most { box(formula) } else { formula }

// Keeps `body` on one page, unless it is too tall for that to look right.
#let together(body, most: 150mm, ..options) = layout(room => {
  block(width: 100%, breakable: measure(body, width: room.width).height > most, ..options, body)
})

#let aside(body) = block(spacing: 0.8em, text(size: 0.88em, fill: muted, body))

// A narrow drawing stands beside the statement, and a wide one under it.
#let problem(name, title, points, note: none, drawing: none, statement) = {
  let opening = {
    block(width: 100%, stroke: (bottom: thin), inset: (bottom: 0.45em), below: 0.8em, sticky: true, grid(
      columns: (1fr, auto),
      column-gutter: 1em,
      text(size: 1.12em, weight: "bold")[#name#if title != [] [ -- #title]],
      text(size: 1.12em, weight: "bold", points),
    ))
    set par(justify: true)
    if drawing == none { statement } else {
      layout(room => {
        let natural = measure(drawing)
        let factor = calc.min(1, 62mm / natural.height, room.width / natural.width)
        let shown = scale(factor * 100%, reflow: true, box(width: natural.width, height: natural.height, drawing))
        if factor * natural.width < 0.42 * room.width {
          grid(columns: (1fr, auto), column-gutter: 1.4em, statement, shown)
        } else {
          statement
          align(center, block(above: 1em, shown))
        }
      })
    }
    if note != none { aside(emph(note)) }
  }
  block(above: 1.9em, below: 1em, sticky: true, together(opening, most: 140mm))
}

#let points-of(points) = if points != none { text(fill: muted)[(#points)] }
