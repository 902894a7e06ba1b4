"""Every key, once. The footer, the help and the palette are all made from this table."""

# ruff: noqa: E501 (a key a line)

from typing import Literal, NamedTuple, TypeAlias

from grader.common.language import Language, Text

# Each screen names the places whose keys it answers to.
Place: TypeAlias = Literal[
    "mark", "desk", "question", "book", "ticks", "statistics", "rubric", "page", "start", "everywhere"
]

# What an AZERTY keyboard's digit row gives without Shift.
AZERTY_DIGITS = str.maketrans("&é\"'(-è_çàÉÈÇÀ", "12345678902790")
# Terminals that use the kitty keyboard protocol may name these keypad keys, and give no character.
KEYPAD = {
    "add": "+",
    "subtract": "-",
    "multiply": "*",
    "divide": "/",
    "decimal": ".",
    "separator": ",",
    "equal": "=",
}


class Key(NamedTuple):
    place: Place
    keys: str  # separated by spaces; the first is the one shown. With none, it is in the palette alone
    action: str  # a screen's method, after "action_"
    help: Text
    short: Text = Text()  # for the footer


def _key(place: Place, keys: str, action: str, en: str, fr: str) -> Key:
    """The words before a | are the footer's."""
    (short_en, _, en), (short_fr, _, fr) = en.rpartition("|"), fr.rpartition("|")
    return Key(place, keys, action, Text(en, fr), Text(short_en, short_fr))


# fmt: off
KEYS = (
    _key("mark", "1", "full", "full|Full points, then on", "juste|Tous les points, puis on avance"),
    _key("mark", "0", "zero", "zero|Zero, then on", "zéro|Zéro, puis on avance"),
    _key("mark", "2", "formula_only", "formula|The formula's points only", "formule|Les points de la formule seuls"),
    _key("mark", "3", "value_only", "value|The value's points only", "valeur|Les points de la valeur seuls"),
    _key("mark", "4", "blank", "blank|Not answered", "vide|Sans réponse"),
    _key("mark", "+ =", "raise", "¼ up|A quarter point more", "¼ de plus|Un quart de point de plus"),
    _key("mark", "-", "lower", "¼ down|A quarter point less", "¼ de moins|Un quart de point de moins"),
    _key("mark", ". , ;", "points", "Type the points", "Saisir les points"),
    _key("mark", "space 5", "confirm", "confirm|Confirm the mark shown, then on", "valider|Valider la note affichée, puis on avance"),
    _key("mark", "t", "ticks", "tick|Tick the checklist", "cocher|Cocher les critères"),
    _key("mark", "backspace delete", "withdraw", "Withdraw your mark", "Retirer votre note"),
    _key("mark", "c", "comment", "comment|Comment", "commenter|Commenter"),
    _key("mark", "f", "flag", "flag|Flag, or clear the flag", "signaler|Signaler, ou lever le signalement"),
    _key("mark", "r", "next_review", "review|Next answer to review", "à revoir|Prochaine réponse à revoir"),
    _key("desk", "enter", "answer", "type|Type the student's answer", "saisir|Saisir la réponse du candidat"),
    _key("desk", "p *", "problem_right", "problem ✓|The rest of the problem is right", "exo ✓|Le reste de l’exercice est juste"),
    _key("desk", "b", "problem_blank", "problem blank|The rest of the problem is blank", "exo vide|Le reste de l’exercice est vide"),
    _key("desk", "n", "new_copy", "new|Start or open a copy by its id", "copie|Créer ou ouvrir une copie par son code"),
    _key("desk", "down", "next_step", "Next step", "Question suivante"),
    _key("desk", "up", "previous_step", "Previous step", "Question précédente"),
    _key("desk", "tab", "next_problem", "Next problem", "Exercice suivant"),
    _key("desk", "shift+tab", "previous_problem", "Previous problem", "Exercice précédent"),
    _key("desk", "right", "next_copy", "Next copy", "Copie suivante"),
    _key("desk", "left", "previous_copy", "Previous copy", "Copie précédente"),
    _key("desk", "pagedown", "copies_down", "A page of copies down", "Une page de copies plus bas"),
    _key("desk", "pageup", "copies_up", "A page of copies up", "Une page de copies plus haut"),
    _key("desk", "home", "first_copy", "First copy", "Première copie"),
    _key("desk", "end", "last_copy", "Last copy", "Dernière copie"),
    _key("desk", "/ :", "search", "search|Search ids, names, answers and comments", "chercher|Chercher un code, un nom, une réponse…"),
    _key("desk", "j", "next_flag", "Jump to the next flag", "Prochain signalement"),
    _key("desk", "d", "next_difference", "differences|Next step where markers differ", "écarts|Prochain écart entre correcteurs"),
    _key("desk", "g", "by_question", "by question|Mark by question, in groups", "par question|Corriger par question, en groupes"),
    _key("desk", "l", "loose_lines", "lines|Attach or dismiss a loose line", "lignes|Rattacher ou écarter une ligne isolée"),
    _key("desk", "v", "variant", "variant|Change the copy's variant", "variante|Changer la variante de la copie"),
    _key("desk", "s", "statistics", "statistics|Statistics", "statistiques|Statistiques"),
    _key("desk", "f5", "rubric", "See what the edited rubric would change", "Voir l’effet du barème modifié"),
    _key("desk", "", "copy_comment", "Comment on the whole copy", "Commenter la copie entière"),
    _key("desk", "", "choose_scan", "Point the copy to its scan", "Indiquer le scan de la copie"),
    _key("desk", "", "rename_copy", "Change the copy's id", "Changer le code de la copie"),
    _key("desk", "", "remove_copy", "Remove the copy", "Retirer la copie"),
    _key("question", "down", "down", "Next group or copy", "Groupe ou copie suivante"),
    _key("question", "up", "up", "Previous group or copy", "Groupe ou copie précédente"),
    _key("question", "right", "next_step", "next step|Next step", "suivante|Question suivante"),
    _key("question", "left", "previous_step", "Previous step", "Question précédente"),
    _key("question", "/ :", "choose_step", "Choose a step", "Choisir une question"),
    _key("question", "tab shift+tab", "switch", "copies|Go between the groups and a group's copies", "copies|Passer des groupes aux copies du groupe"),
    _key("question", "x", "take_out", "take out|Take the copy out of its group", "sortir|Sortir la copie de son groupe"),
    _key("question", "enter", "open_copy", "open|Open the copy at this step", "ouvrir|Ouvrir la copie à cette question"),
    _key("question", "escape g q", "close", "back|Back to the desk", "retour|Revenir aux copies"),
    _key("mark", "o", "scan", "Open the copy's scan", "Ouvrir le scan de la copie"),
    _key("mark", "e", "statement", "Read the problem's statement", "Lire l’énoncé de l’exercice"),
    _key("mark", "h", "history", "The copy's history", "Historique de la copie"),
    _key("mark", "z", "zoom", "Enlarge the step's panel, or restore it", "Agrandir ou réduire le détail"),
    _key("mark", "shift+down", "detail_down", "Scroll the step's panel down", "Descendre dans le détail"),
    _key("mark", "shift+up", "detail_up", "Scroll the step's panel up", "Remonter dans le détail"),
    _key("book", "u ctrl+z", "undo", "undo|Undo", "annuler|Annuler"),
    _key("book", "y ctrl+y", "redo", "Redo", "Rétablir"),
    _key("desk", "q", "quit", "Quit (everything is saved)", "Quitter (tout est enregistré)"),
    _key("ticks", "1 2 3 4 5 6 7 8 9", "tick_numbered", "…9 tick|Tick or untick that line", "…9 cocher|Cocher ou décocher cette ligne"),
    _key("ticks", "enter", "ticks_done", "done|Keep these ticks, then on", "valider|Garder ces coches, puis on avance"),
    _key("ticks", "escape t", "ticks_leave", "back|Leave the checklist", "retour|Quitter les critères"),
    _key("statistics", "a", "accept", "accept for all|Accept a common answer for all", "accepter pour tous|Accepter pour tous une réponse fréquente"),
    _key("rubric", "a", "apply", "apply|Apply the new rubric", "appliquer|Appliquer le nouveau barème"),
    _key("page", "down", "down", "scroll|Scroll down", "défiler|Descendre"),
    _key("page", "up", "up", "Scroll up", "Remonter"),
    _key("page", "pagedown space", "page_down", "A page down", "Page suivante"),
    _key("page", "pageup", "page_up", "A page up", "Page précédente"),
    _key("page", "escape q enter", "close", "close|Close", "fermer|Fermer"),
    _key("start", "enter", "open", "open|Open", "ouvrir|Ouvrir"),
    _key("start", "down", "down", "Next line", "Ligne suivante"),
    _key("start", "up", "up", "Previous line", "Ligne précédente"),
    _key("start", "o", "open_path", "other file|Open another exam or gradebook", "autre fichier|Ouvrir un autre sujet ou carnet"),
    _key("start", "q escape", "quit", "quit|Quit", "quitter|Quitter"),
    _key("everywhere", "? f1", "help", "help|Help", "aide|Aide"),
    _key("everywhere", "ctrl+p k", "palette", "commands|Find a command", "commandes|Chercher une commande"),
    _key("everywhere", "f2", "language", "Français|Passer en français", "English|Switch to English"),
    _key("everywhere", "f3", "theme", "Light or dark", "Clair ou sombre"),
)
# fmt: on

PLACE_NAMES: dict[Place, Text] = {
    "mark": Text("Marking a step", "Noter une question"),
    "desk": Text("Copies", "Copies"),
    "question": Text("By question", "Par question"),
    "book": Text("Changing your mind", "Se raviser"),
    "ticks": Text("In a checklist", "Dans les critères"),
    "statistics": Text("Statistics", "Statistiques"),
    "rubric": Text("New rubric", "Nouveau barème"),
    "page": Text("Reading", "Lecture"),
    "start": Text("Start", "Accueil"),
    "everywhere": Text("Everywhere", "Partout"),
}

_NAMES = {
    "enter": Text("Enter", "Entrée"),
    "escape": Text("Esc", "Échap"),
    "space": Text("Space", "Espace"),
    "backspace": Text("Backspace", "Retour"),
    "delete": Text("Del", "Suppr"),
    "shift": Text("Shift", "Maj"),
    "home": Text("Home", "Début"),
    "end": Text("End", "Fin"),
    "pageup": Text("PgUp", "PgPréc"),
    "pagedown": Text("PgDn", "PgSuiv"),
    "up": Text("↑"),
    "down": Text("↓"),
    "left": Text("←"),
    "right": Text("→"),
}
_BY_PLACE = {(key.place, name): key for key in KEYS for name in key.keys.split()}


def key_name(name: str, language: Language) -> str:
    """As the keyboard has it: `ctrl+p` is Ctrl+P."""
    if len(name) == 1:
        return name
    return "+".join(
        _NAMES[part].say(language) if part in _NAMES else part.title() for part in name.split("+")
    )


def keys_of(places: tuple[Place, ...]) -> list[Key]:
    return [key for place in places for key in KEYS if key.place == place]


def shown_key(action: str, language: Language) -> str:
    """The key to name in a hint about this action."""
    return key_name(next(key for key in KEYS if key.action == action).keys.split()[0], language)


def find_key(places: tuple[Place, ...], pressed: str) -> tuple[Key, str] | None:
    """The entry, and which of its keys was meant. Caps Lock and AZERTY make no difference."""
    spellings = (pressed.lower(), pressed.translate(AZERTY_DIGITS)) if len(pressed) == 1 else (pressed,)
    for name in spellings:
        for place in places:
            if key := _BY_PLACE.get((place, name)):
                return key, name
    return None
