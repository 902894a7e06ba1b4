"""Statistics as pictures for a terminal. Each function gives styled lines that fit `width`."""

from collections.abc import Sequence
from fractions import Fraction

from msgspec import Struct
from rich.text import Text as Styled

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.reports.terminal import printable, wrapped
from grader.results.statistics import Agreement, Bin, Distribution, Statistics, StepStatistics
from grader.results.wrong_answers import WrongAnswer

WEAK_DISCRIMINATION = 0.1
_IDS_SHOWN = 6


class Inks(Struct, frozen=True):
    """Rich styles. No picture depends on them."""

    heading: str = "bold"
    bar: str = "cyan"
    faint: str = "dim"
    warning: str = "yellow"


TERMINAL = Inks()

_TOTALS = Text("Totals out of {}", "Notes sur {}")
_COUNTS = Text("Finished copies: {}. Unfinished: {}.", "Copies terminées : {}. Inachevées : {}.")
_FIGURES = Text("Mean {}, median {}, from {} to {}", "Moyenne {} ; médiane {} ; de {} à {}")
_DEVIATION = Text(", standard deviation {}", " ; écart type {}")
_PROJECTED = Text(
    "░ unfinished copies, at least half marked, in proportion to settled points",
    "░ copies inachevées (corrigées à moitié ou plus), au prorata des points fixés",
)
_STEPS = Text("Steps", "Questions")
_STEP_HEADINGS = (Text("success", "réussite"), Text("discr.", "discr."), Text("blank", "vides"))
_PENDING = Text("pending", "en attente")
_STEP_LEGEND = Text(
    "Success: the share of the points earned, on settled copies. Discrimination: the correlation with the"
    " rest of the copy; ! marks a step where strong copies do no better than weak ones.",
    "Réussite : part des points obtenus, hors copies en attente. Discrimination : corrélation avec le reste"
    " de la copie ; ! signale une question où les bonnes copies ne font pas mieux que les faibles.",
)
_WRONG = Text("Commonest wrong answers", "Réponses fausses les plus fréquentes")
_NO_WRONG = Text("No two copies share a wrong answer.", "Aucune réponse fausse n’est commune à deux copies.")
_SUSPECT = Text(
    "{step}: {count} of {answered} answers give {value}, where the key has {expected}. Check the key.",
    "{step} : {count} réponses sur {answered} donnent {value} et non {expected}. Vérifiez le corrigé.",
)
_AGREEMENT = Text("Agreement between markers", "Accord entre correcteurs")
_NONE_SHARED = Text("No copy is finished by both.", "Aucune copie n’est terminée par les deux.")
_AGREED = Text(
    "Less than {gap} apart: {within} of {copies}. Mean distance {distance}; first minus second {bias}",
    "Écart inférieur à {gap} : {within} sur {copies}. Écart moyen {distance} ; premier moins second {bias}",
)
_CORRELATION = Text("; correlation {}", " ; corrélation {}")
_DISPUTED = Text("Steps most often marked differently", "Questions le plus souvent notées différemment")


def statistics_lines(
    statistics: Statistics, language: Language, width: int, inks: Inks = TERMINAL
) -> list[Styled]:
    """The histogram, the steps and the wrong answers."""
    lines = histogram_lines(statistics.totals, language, width, inks)
    if statistics.steps:
        lines += [Styled(), *step_lines(statistics.steps, language, width, inks)]
        lines += [Styled(), *wrong_answer_lines(statistics.wrong, language, width, inks)]
    return lines


def histogram_lines(
    totals: Distribution, language: Language, width: int, inks: Inks = TERMINAL
) -> list[Styled]:
    lines = [Styled(_TOTALS.say(language).format(show_points(totals.max, language)), inks.heading)]
    lines += _wrapped(_COUNTS.say(language).format(totals.finished, totals.unfinished), width)
    if totals.finished:
        figures = (totals.mean, totals.median, totals.lowest, totals.highest)
        text = _FIGURES.say(language).format(*(_figure(each, language) for each in figures))
        if totals.deviation is not None:
            text += _DEVIATION.say(language).format(_figure(totals.deviation, language))
        lines += _wrapped(f"{text}.", width)
    lines += _bins(totals.histogram, language, width, inks)
    if any(each.projected for each in totals.histogram):
        lines += _wrapped(_PROJECTED.say(language), width, inks.faint)
    return lines


def step_lines(
    steps: Sequence[StepStatistics], language: Language, width: int, inks: Inks = TERMINAL
) -> list[Styled]:
    success, discrimination, blank, pending = (each.say(language) for each in (*_STEP_HEADINGS, _PENDING))
    figures = f"  {discrimination:>6}  {blank:>5}  {pending}"
    name = min(max((len(each.step) for each in steps), default=0), max(width - len(figures) - 14, 9))
    name = max(name, len(_STEPS.say(language)))
    bar = min(max(width - name - len(figures) - 7, 0), 30)
    heading = Styled.assemble((_cut(_STEPS.say(language), name), inks.heading), " ")
    lines = [heading + Styled(f"{success:>{bar + 6}}{figures}", inks.faint)]
    for each in steps:
        weak = each.discrimination is not None and each.discrimination < WEAK_DISCRIMINATION
        share = "—" if each.success is None else f"{each.success * 100:.0f} %"
        lines.append(
            Styled.assemble(
                f"{_cut(each.step, name, keep_end=True)} ",
                (_bar(each.success or 0, bar).ljust(bar), inks.bar),
                f"{share:>6}  ",
                (f"{_fixed(each.discrimination, language):>6}{'!' if weak else ' '}", inks.warning * weak),
                f" {each.blank or '':>5}  {each.pending or '':>{len(pending)}}".rstrip(),
            )
        )
    return lines + _wrapped(_STEP_LEGEND.say(language), width, inks.faint)


def wrong_answer_lines(
    answers: Sequence[WrongAnswer], language: Language, width: int, inks: Inks = TERMINAL, most: int = 10
) -> list[Styled]:
    """The first `most`, and a warning for each suspect one."""
    lines = [Styled(_WRONG.say(language), inks.heading)]
    if not answers:
        return lines + _wrapped(_NO_WRONG.say(language), width)
    for answer in answers[:most]:
        said = answer.value.say(language) if answer.value else answer.text
        ids = " ".join(answer.copies[:_IDS_SHOWN]) + (" …" if len(answer.copies) > _IDS_SHOWN else "")
        count = f"{len(answer.copies):>4} × "
        lines.append(Styled(_cut(f"{count}{answer.step}  {said}", width).rstrip()))
        lines.append(Styled(_cut(" " * len(count) + ids, width).rstrip(), inks.faint))
    for answer in answers:
        if answer.suspect:
            lines += _wrapped(f"! {key_warning(answer, language)}", width, inks.warning)
    return lines


def key_warning(answer: WrongAnswer, language: Language) -> str:
    value, expected = (each.say(language) if each else "" for each in (answer.value, answer.expected))
    return _SUSPECT.say(language).format(
        step=answer.step, count=len(answer.copies), answered=answer.answered, value=value, expected=expected
    )


def agreement_lines(
    agreement: Agreement, language: Language, width: int, inks: Inks = TERMINAL, most: int = 8
) -> list[Styled]:
    lines = [Styled(_AGREEMENT.say(language), inks.heading)]
    if agreement.copies:
        text = _AGREED.say(language).format(
            gap=show_points(agreement.gap, language),
            within=agreement.within_gap,
            copies=agreement.copies,
            distance=_figure(agreement.distance, language),
            bias=("+" if (agreement.bias or 0) > 0 else "") + _figure(agreement.bias, language),
        )
        if agreement.correlation is not None:
            text += _CORRELATION.say(language).format(_fixed(agreement.correlation, language))
        lines += _wrapped(f"{text}.", width) + _bins(agreement.histogram, language, width, inks)
    else:
        lines += _wrapped(_NONE_SHARED.say(language), width)
    if steps := agreement.steps[:most]:
        lines += [Styled(), *_wrapped(_DISPUTED.say(language), width, inks.heading)]
        name = min(max(len(each.step) for each in steps), width // 2)
        bar = min(max(width - name - 14, 0), 30)
        for each in steps:
            drawn = _bar(len(each.differing) / each.compared, bar)
            label, count = _cut(each.step, name, keep_end=True), f" {len(each.differing)}/{each.compared}"
            lines.append(Styled.assemble(f"{label} ", (drawn, inks.bar), count))
    return lines


def _bins(bins: Sequence[Bin], language: Language, width: int, inks: Inks) -> list[Styled]:
    lows, highs = ([show_points(getattr(each, end), language) for each in bins] for end in ("low", "high"))
    left, right = max(map(len, lows)), max(map(len, highs))
    largest = max(each.count + each.projected for each in bins) or 1
    room = min(max(width - left - right - 8 - 2 * len(str(largest)), 1), 60)
    lines = []
    for low, high, each in zip(lows, highs, bins, strict=True):
        solid, shaded = (max(round(n / largest * room), 1) if n else 0 for n in (each.count, each.projected))
        count = "+".join(str(n) for n in (each.count, each.projected) if n)
        lines.append(
            Styled.assemble(
                (f"{low:>{left}}–{high:<{right}} │", inks.faint),
                ("█" * solid + "░" * shaded, inks.bar),
                f" {count}".rstrip(),
            )
        )
    return lines


def _bar(share: float, width: int) -> str:
    # Whole and half blocks only: the fonts of older Windows consoles lack the eighths.
    halves = round(share * width * 2)
    return "█" * (halves // 2) + "▌" * (halves % 2)


def _fixed(number: float | None, language: Language) -> str:
    text = "—" if number is None else f"{round(number, 2) + 0.0:.2f}"
    return text.replace(".", ",") if language == "fr" else text


def _figure(number: Fraction | float | None, language: Language) -> str:
    return "—" if number is None else show_points(round(Fraction(number), 2), language)


def _cut(text: str, width: int, keep_end: bool = False) -> str:
    if keep_end and len(text) > width:
        text = "…" + text[len(text) - width + 1 :]
    line = Styled(printable(text[: 4 * width]))
    line.truncate(width, overflow="ellipsis", pad=True)
    return line.plain


def _wrapped(text: str, width: int, style: str = "") -> list[Styled]:
    return [Styled(line, style) for line in wrapped(text, max(width, 10))]
