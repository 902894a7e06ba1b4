// How one copy got its mark, in each marker's gradebook.

#import "shared.typ": *
#import "written.typ": written
#let data = read-data()
#let history = data.history
#show: page-setup.with(
  language: data.language,
  title: history.title,
  footer: history.title,
  size: 9pt,
  margin: (x: 16mm, top: 16mm, bottom: 20mm),
)
#set table(inset: (x: 4pt, y: 3.2pt), stroke: (x, y) => (bottom: hairline))
#let part(name) = block(above: 1.2em, below: 0.6em, sticky: true, emph(name))

#text(size: 15pt, strong(history.title))
#for line in history.summary { block(spacing: 0.8em, text(size: 10.5pt, written(line))) }

#for book in history.books {
  block(above: 1.8em, width: 100%, fill: shade, inset: 6pt, sticky: true, text(size: 10.5pt, strong(book.heading)))
  part(data.words.events)
  table(
    columns: (auto, auto, 1fr),
    ..book.events.enumerate().map(((n, event)) => {
      let before = if n > 0 { book.events.at(n - 1) }
      let same = n > 0 and (before.when, before.who) == (event.when, event.who)
      (..if same { (none, none) } else { (event.when, written(event.who)) }, written(event.what))
    }).flatten(),
  )
  part(data.words.steps)
  table(
    columns: (auto, 1fr, auto, 1fr),
    align: (left, left, right, left),
    ..book.steps.map(step => (step.step, written(step.answer), box(step.points), written(step.why))).flatten(),
  )
}
