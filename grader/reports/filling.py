"""What filling a course's worksheet did, and whom it left out."""

from fractions import Fraction

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.reports.terminal import printable
from grader.results.filling import Filling
from grader.results.worksheets import Worksheet

_FILLED = Text(
    "{kind}: grades filled in “{column}”: {count}, matched on {matched}.",
    "{kind} : notes reportées dans « {column} » : {count}, d’après {matched}.",
)
_COLUMN, _NAMES = Text("“{}”", "« {} »"), Text("names", "les noms")
_SCALED = Text(" Scaled from {} to {}.", " Notes sur {} ramenées sur {}.")


def filling_findings(filling: Filling, language: Language) -> list[str]:
    """Every student is named: a list cut short would hide somebody's missing grade."""
    lists = (
        (filling.without_copy, Text("No copy for: {}.", "Pas de copie pour : {}.")),
        (
            filling.not_listed,
            Text("Copies on no line of the sheet: {}.", "Copies absentes de la feuille : {}."),
        ),
        (
            filling.doubtful,
            Text("Not filled, as the match is in doubt: {}.", "Non reportées, identité douteuse : {}."),
        ),
        (
            filling.unsettled,
            Text("Not filled, with no final mark: {}.", "Non reportées, note non arrêtée : {}."),
        ),
        (filling.absent, Text("Not filled, absent: {}.", "Non reportées, absence : {}.")),
        (
            filling.locked,
            Text("Not filled, locked or excused: {}.", "Non reportées, verrou ou dispense : {}."),
        ),
        (filling.replaced, Text("Earlier grades replaced: {}.", "Notes antérieures remplacées : {}.")),
    )
    between = " ; " if language == "fr" else "; "
    return [words.say(language).format(between.join(who)) for who, words in lists if who]


def filling_summary(filling: Filling, sheet: Worksheet, out_of: Fraction | None, language: Language) -> str:
    matched = _COLUMN.say(language).format(filling.matched_on) if filling.matched_on else _NAMES.say(language)
    text = _FILLED.say(language).format(
        kind=sheet.kind, column=sheet.headings[sheet.column], count=len(filling.grades), matched=matched
    )
    for scale in sorted(filling.scales) if out_of else ():
        text += _SCALED.say(language).format(
            *(show_points(each or scale, language) for each in (out_of, scale))
        )
    return printable(text)
