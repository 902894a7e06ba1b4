// The worked correction, with the points in the margin.
#import "shared.typ": *
#import "problems.typ": *

#let correction-setup = exam-setup.with(size: 10pt)
#let accent = rgb("#8c1c13")

#let answer(number, ask, points, shares: (), body) = block(spacing: 0pt, together(grid(
  columns: (2.2em, 1fr, 21mm),
  stroke: (x, y) => if x == 2 { (left: 0.6pt + accent) },
  inset: (x, y) => (y: 0.7em, right: if x == 1 { 0.8em } else { 0pt }),
  strong[#number.],
  { block(below: 0.85em, sticky: true, strong(ask)); body },
  align(right, text(fill: accent, {
    strong(points)
    set text(size: 0.8em)
    for share in shares { linebreak(); share }
  })),
)))

#let result(value) = box(stroke: thin, inset: (x: 3pt), outset: (y: 3.5pt), $value$)

// Members that are equal. They fill a line, and go on under the first sign.
#let chain(..members) = block(spacing: 0.9em, layout(room => {
  let (first, ..others) = members.pos().map(each => each.body)
  let shown(row) = math.equation(block: true, row)
  let width(row) = measure(shown(row)).width
  let indent = if width(first) < 0.2 * room.width { hide(first) } else { h(2em) }
  let rows = (first,)
  for (index, member) in others.enumerate() {
    let longer = rows.last() + $=$.body + member
    // Neither a subject nor a bare zero is left on a line of its own.
    let too-short = index == 0 and (width(first) < 0.2 * room.width or width(member) < 0.03 * room.width)
    if width(longer) <= room.width or too-short {
      rows.last() = longer
    } else {
      rows.push(indent + $=$.body + member)
    }
  }
  show math.equation.where(block: true): set align(left)
  stack(spacing: 0.8em, ..rows.map(row => fitted(shown(row), room.width)))
}))

#let model(body) = block(spacing: 0.85em, body)
#let choice(body) = model(result(body))

#let physics(title, body) = block(width: 100%, fill: luma(246), inset: 0.7em, spacing: 0.9em, {
  block(below: 0.9em, sticky: true, emph(title))
  body
})

#let checklist(..rows) = block(spacing: 0.85em, grid(
  columns: (auto, 1fr),
  gutter: 0.6em,
  ..rows.pos().map(((say, points)) => (square(size: 0.68em, stroke: thin), [#say #points-of(points)])).flatten(),
))

#let remark(name, body) = block(above: 0.9em, below: 0.7em, {
  set text(size: 0.86em, fill: luma(65))
  par(hanging-indent: 1em)[#emph(name) #body]
})

// An axis has a title, bounds and ticks; a curve has a label, its values at both ends, and points.
#let plot(x: none, y: none, ends: (), ..curves) = block(spacing: 1em, breakable: false, layout(room => {
  set text(size: 0.82em)
  let (width, height) = (58mm, 36mm)
  let across(value) = width * (0.03 + 0.94 * (value - x.low) / (x.high - x.low))
  let down(value) = height * (0.04 + 0.92 * (y.high - value) / (y.high - y.low))
  let pens = (
    (paint: accent, dash: none),
    (paint: rgb("#1d4e89"), dash: (4pt, 2.5pt)),
    (paint: rgb("#2d6a2f"), dash: "dotted"),
    (paint: black, dash: "dash-dotted"),
  )
  let pen(index) = (thickness: 1.2pt, ..pens.at(calc.rem(index, pens.len())))
  let margin = calc.max(..y.ticks.map(tick => measure(tick.last()).width)) + 5pt
  let area = box(width: width, height: height, {
    for (value, name) in x.ticks {
      place(dx: across(value), line(angle: 90deg, length: height, stroke: 0.3pt + luma(205)))
      place(dx: across(value) - 10mm, dy: height + 4pt, box(width: 20mm, align(center, name)))
    }
    for (value, name) in y.ticks {
      place(dy: down(value), line(length: width, stroke: 0.3pt + luma(205)))
      place(dx: -margin, dy: down(value) - 0.35em, box(width: margin - 4pt, align(right, name)))
    }
    place(rect(width: width, height: height, stroke: 0.4pt + luma(110)))
    place(dx: -margin, dy: -1.5em, y.title)
    place(dy: height + 1.7em, box(width: width, align(center, x.title)))
    for (index, each) in curves.pos().enumerate() {
      let (start, ..rest) = each.points.map(((a, b)) => (across(a), down(b)))
      place(curve(stroke: pen(index), curve.move(start), ..rest.map(curve.line)))
    }
  })
  let legend = table(
    columns: 4,
    stroke: (x, y) => if y == 0 and x > 1 { (bottom: hairline) },
    inset: (x: 5pt, y: 4pt),
    align: (horizon, left + horizon, right + horizon, right + horizon),
    [], [], ..ends,
    ..curves.pos().enumerate().map(((index, each)) => (line(length: 6mm, stroke: pen(index)), each.label, ..each.ends)).flatten(),
  )
  grid(
    columns: 2,
    column-gutter: 5mm,
    align: horizon,
    pad(left: margin, top: 1.8em, bottom: 2.6em, area),
    fitted(legend, room.width - width - margin - 5mm),
  )
}))
