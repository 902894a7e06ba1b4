"""A line of history in words."""

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.gradebook.records import Answer, Event, Flag, Kind, Value
from grader.marking.model import Copy, Decision

FLAG_NAMES: dict[Flag, Text] = {
    "marker": Text("flagged by the marker", "signalé par le correcteur"),
    "answer-changed": Text("changed by a new import", "modifié par un nouvel import"),
    "rubric-changed": Text("the rubric changed after this mark", "le barème a changé depuis cette note"),
}

_KINDS: dict[Kind, Text] = {
    "copy": Text("copy", "copie"),
    "answer": Text("answer", "réponse"),
    "decision": Text("marker's mark", "note du correcteur"),
    "comment": Text("comment", "commentaire"),
    "flag": Text("flag", "signalement"),
    "variant": Text("variant", "variante"),
    "name": Text("name", "nom"),
    "scan": Text("scan", "scan"),
    "loose": Text("unattached lines", "lignes non rattachées"),
    "on_paper": Text("on paper", "sur papier"),
    "rubric": Text("rubric", "barème"),
}
_ACTIONS = {
    "import": Text("import", "import"),
    "undo": Text("undo", "annulation"),
    "redo": Text("redo", "rétablissement"),
    "merge": Text("merge of gradebooks", "fusion de carnets"),
    "rename": Text("change of id", "changement d’identifiant"),
}


def describe(event: Event, language: Language) -> str:
    """What changed, such as `u-rod.m, marker's mark: 0.5 → 1`. The event has who and when."""
    colon = " : " if language == "fr" else ": "
    if event.kind == "copy":
        added = Text("copy added", "copie ajoutée") if event.after else Text("copy removed", "copie retirée")
        words = added.say(language)
    else:
        before, after = (_show(event.kind, value, language) for value in (event.before, event.after))
        subject = ", ".join(filter(None, (event.step, _KINDS[event.kind].say(language))))
        words = f"{subject}{colon}{before} → {after}"
    return f"{words} ({_ACTIONS[event.action].say(language)})" if event.action in _ACTIONS else words


def _show(kind: Kind, value: Value, language: Language) -> str:
    match value:
        case None:
            return "—"
        case Decision(blank=True):
            return Text("0 (blank)", "0 (sans réponse)").say(language)
        case Decision():
            return show_points(value.points, language)
        case Answer():
            return _quoted(value.text, language)
        case Copy():
            return value.id
        case bool():
            return (Text("yes", "oui") if value else Text("no", "non")).say(language)
        case int():
            return str(value)
        case tuple():
            return str(len(value))
    if kind == "flag":
        return next((name.say(language) for flag, name in FLAG_NAMES.items() if flag == value), value)
    return value[:8] if kind == "rubric" else _quoted(value, language)


def _quoted(text: str, language: Language) -> str:
    return f"« {text} »" if language == "fr" else f"“{text}”"
