// Text that people typed: names and answers, in any script and of any length.

#import "shared.typ": arabic

#let is-arabic(words) = words.match(regex("^\P{L}*\p{Arabic}")) != none

// A long run with no space may break anywhere, so that it stays in its cell. A number stays whole.
#let written(words) = {
  let breakable = words.replace(regex("\S{24,}"), run => run.text.clusters().chunks(6).map(array.join).join("\u{200b}"))
  breakable = breakable.replace(regex("\b\d{1,3}( \d{3}){1,3}\b"), number => number.text.replace(" ", "\u{a0}"))
  if is-arabic(words) { box(arabic(breakable)) } else { breakable }
}
