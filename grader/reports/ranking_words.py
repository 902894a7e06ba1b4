"""A ranking's rules, and what stands in its way, in words."""

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.results.marks import some
from grader.results.ranking import Place, Ranking, Standing, describe_tie_break

STANDING_NAMES: dict[Standing, Text] = {
    "admitted": Text("admitted", "admis(e)"),
    "tie-for-seat": Text("tie: the jury decides", "ex æquo : au jury"),
    "waiting": Text("waiting list", "liste d’attente"),
    "tie-for-waiting": Text("tie: the jury decides", "ex æquo : au jury"),
    "ranked": Text("ranked", "classé(e)"),
    "not-admitted": Text("not admitted", "non admis(e)"),
    "under-pass-mark": Text("under the pass mark", "sous le seuil"),
    "eliminated": Text("eliminated", "éliminé(e)"),
    "pending": Text("pending", "en suspens"),
    "absent": Text("absent", "absent(e)"),
}
PROVISIONAL = Text(
    "PROVISIONAL: some marks are not settled, so any rank may still change.",
    "PROVISOIRE : des notes ne sont pas arrêtées, et tout rang peut encore changer.",
)

_PAPER = Text(
    "{name}: out of {most}, coefficient {coefficient}", "{name} : sur {most}, coefficient {coefficient}"
)
_ELIMINATORY = Text("; a mark under {} eliminates", " ; toute note inférieure à {} est éliminatoire")
_AVERAGE = Text(
    "The average is weighted, and out of {}. Ranks follow its exact value, not the rounded one.",
    "La moyenne est pondérée, sur {}. Le rang suit sa valeur exacte, et non son arrondi.",
)
_PASS_MARK = Text("An average under {} is not ranked.", "Une moyenne inférieure à {} n’est pas classée.")
_SEATS = Text("Seats: {}. Waiting list: {}.", "Places : {}. Liste d’attente : {}.")
_TIE_BREAKS = Text(
    "Tie-breaks, in order: {}. A result gives the number of the one that decided.",
    "Départage, dans l’ordre : {}. Le résultat porte le numéro du critère qui a joué.",
)
_TIES = Text("Tied candidates share a rank (as in 4=).", "Les ex æquo partagent un rang (noté 4=).")
_COUNTS = Text(
    "Candidates: {all}. Ranked: {ranked}. Eliminated or under the pass mark: {out}. Absent: {absent}.",
    "Candidats : {all}. Classés : {ranked}. Éliminés ou sous le seuil : {out}. Absents : {absent}.",
)
_PENDING = Text(" Pending: {}.", " En suspens : {}.")
_TIED = Text(
    "For the jury: {who} are tied at rank {rank}.",
    "À trancher par le jury : {who} sont ex æquo au rang {rank}.",
)
_SEATS_LEFT = Text(" Seats left for them: {}.", " Places restantes : {}.")
_WAITING_LEFT = Text(" Places left on the waiting list: {}.", " Places restantes en attente : {}.")
_NO_COPY = Text(
    "Taken as absent, having no copy in any paper: {}.", "Tenus pour absents, faute de copie : {}."
)


def rules(ranking: Ranking, language: Language) -> list[str]:
    competition, field = ranking.competition, ranking.field
    lines = []
    for paper in field.papers:
        line = _PAPER.say(language).format(
            name=paper.name,
            most=show_points(paper.out_of, language),
            coefficient=show_points(paper.coefficient, language),
        )
        if paper.eliminatory:
            line += _ELIMINATORY.say(language).format(show_points(paper.eliminatory, language))
        lines.append(f"{line}. {paper.settings.say(language) if paper.settings else ''}".strip())
    lines.append(_AVERAGE.say(language).format(show_points(field.out_of, language)))
    if competition.pass_mark:
        lines.append(_PASS_MARK.say(language).format(show_points(competition.pass_mark, language)))
    if competition.seats is not None:
        lines.append(_SEATS.say(language).format(competition.seats, competition.waiting))
    stated = [
        f"({n}) {describe_tie_break(rule, language)}" for n, rule in enumerate(competition.tie_breaks, 1)
    ]
    order = _TIE_BREAKS.say(language).format(", ".join(stated)) if stated else ""
    return [*lines, f"{order} {_TIES.say(language)}".strip()]


def counts(ranking: Ranking, language: Language) -> str:
    pending = len(ranking.standing("pending"))
    text = _COUNTS.say(language).format(
        all=len(ranking.places),
        ranked=sum(place.rank is not None for place in ranking.places),
        out=len(ranking.standing("eliminated") + ranking.standing("under-pass-mark")),
        absent=len(ranking.standing("absent")),
    )
    return text + (_PENDING.say(language).format(pending) if pending else "")


def jury_calls(ranking: Ranking, language: Language) -> list[str]:
    """The ties that no rule breaks, across the last seat or the end of the waiting list."""
    seats = ranking.competition.seats or 0
    calls = []
    for tied in filter(None, (ranking.standing("tie-for-seat"), ranking.standing("tie-for-waiting"))):
        rank = tied[0].rank or 0
        seats_left = max(0, seats - rank + 1)
        waiting_left = min(len(tied), seats + ranking.competition.waiting - rank + 1) - seats_left
        call = _TIED.say(language).format(who=some(list(map(label, tied)), 20), rank=rank)
        left = ((_SEATS_LEFT, seats_left), (_WAITING_LEFT, waiting_left))
        calls.append(call + "".join(words.say(language).format(count) for words, count in left if count))
    return calls


def open_marks(ranking: Ranking, language: Language) -> list[str]:
    return [f"{label(place)} — {place.note.say(language)}." for place in ranking.standing("pending")]


def without_copy(ranking: Ranking, language: Language) -> list[str]:
    """Nobody said that they were absent, so a lost copy would look the same."""
    who = [label(place) for place in ranking.standing("absent") if place.note]
    return [_NO_COPY.say(language).format(some(who, 20))] if who else []


def result(place: Place, language: Language) -> str:
    if place.standing == "absent" and place.note:
        return place.note.say(language)
    name = STANDING_NAMES[place.standing].say(language)
    return f"{name} ({place.broken_by})" if place.broken_by else name


def label(place: Place) -> str:
    person = place.candidate.person
    return person.identity if place.candidate.known else person.code
