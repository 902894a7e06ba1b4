// Text that people typed: names and answers, in any script and of any length.

#import "shared.typ": arabic

#let is-arabic(words) = words.match(regex("^\P{L}*\p{Arabic}")) != none

// A long run with no space may break anywhere, so that it stays in its cell.
#let written(words) = {
  let breakable = words.replace(regex("\S{24,}"), run => run.text.clusters().chunks(6).map(array.join).join("\u{200b}"))
  if is-arabic(words) { box(arabic(breakable)) } else { breakable }
}
