"""The desk's actions on one copy that ask the marker to type something."""

from collections.abc import Callable

from textual import events

from grader.gradebook.records import WHOLE_COPY, Change
from grader.marking.model import Line
from grader.tui.keys import AZERTY_DIGITS
from grader.tui.line import MAX_TYPED
from grader.tui.look import one_line
from grader.tui.moving import MovingScreen
from grader.tui.prompt import Choice, Outcome, Question, Reply
from grader.tui.screen import Refusal
from grader.tui.view import variant_name

MAX_ID = 100


class EntryScreen(MovingScreen):
    _in_hand = ""  # the paper copy that was last seen unfinished

    async def take(self, event: events.Key | events.Paste) -> None:
        if self.copy_id and self.view.record.copy.on_paper and self.marks[self.copy_id].pending:
            self._in_hand = self.copy_id
        await super().take(event)

    def advance(self) -> None:
        if self.copy_id != self._in_hand or self.marks[self.copy_id].pending:
            super().advance()
            return
        # The next id is asked for at once: typed without the prompt, its digits would be taken for marks.
        self._in_hand = ""
        self.tell_too(self.finished_words(), "good")
        self.action_new_copy()

    def action_new_copy(self) -> None:
        look = self.look
        warned: set[str] = set()

        def start(copy_id: str, variant: int) -> None:
            self.session.start_copy(copy_id, variant)
            self.follow()
            self.go_to(copy_id)

        def named(reply: Reply) -> None:
            copy_id = self._checked_id(reply.text)
            if known := self._known_as(copy_id):
                record = self.book.records[known]
                # A mistyped id must not put the next paper's marks over those of an earlier one.
                if record.copy.on_paper and record.decisions and known not in warned:
                    warned.add(known)
                    again = look.say("Enter opens it, with its marks.", "Entrée l’ouvre, avec ses notes.")
                    raise Refusal(f"{self._already_there(known)} {again}")
                self.go_to(known)
                self.tell(self._already_there(known), "warning")
            elif _lacks_shift(copy_id) and copy_id not in warned:
                warned.add(copy_id)
                en = "An id's digits need Shift. Enter keeps this id as it is."
                raise Refusal(
                    look.say(en, "Les chiffres d’un code demandent Maj. Entrée garde ce code tel quel.")
                )
            elif self.book.exam.variant_count > 1:
                self.ask(self._which_variant(copy_id, lambda variant: start(copy_id, variant)))
            else:
                start(copy_id, 0)

        outcomes = {"enter": Outcome(look.say("start", "commencer"), named)}
        self.ask(Question(look.say("Copy's id", "Code de la copie"), outcomes, about_cursor=False))

    def action_answer(self) -> None:
        view, look = self.view, self.look
        if view.step.kind == "sketch":
            self.action_ticks()
            return
        if len(view.answer) > MAX_TYPED:
            raise Refusal(
                look.say(
                    "This answer is too long to edit here.", "Réponse trop longue pour être modifiée ici."
                )
            )
        copy_id, step_id, shown = self.copy_id, self.step_id, one_line(view.answer)

        def save(reply: Reply, *, leaving: bool = False) -> None:
            if copy_id not in self.book.records or step_id not in self.book.exam.steps:
                raise Refusal(
                    look.say(
                        "This step is no longer in the book.", "Cette question n’est plus dans le carnet."
                    )
                )
            before = self.view.decision
            # The one-line form of an answer, left as it was, is not a change.
            events = self.session.write_answer(
                copy_id, step_id, view.answer if reply.text == shown.strip() else reply.text
            )
            if events:
                self._tell_answered(before is not None, leaving=leaving)

        def save_and_go_on(reply: Reply) -> None:
            save(reply, leaving=True)
            self.advance()
            if self.step_id != step_id and not self.prompt.question and self.view.step.kind != "sketch":
                self.action_answer()

        outcomes = {
            "enter": Outcome(look.say("save", "enregistrer"), save),
            "tab": Outcome(
                look.say("save and type the next", "enregistrer et saisir la suivante"), save_and_go_on
            ),
        }
        self.ask(Question(view.label(look), outcomes, shown, step=step_id))

    def _tell_answered(self, had_decision: bool, *, leaving: bool = False) -> None:
        view, look = self.view, self.look
        words = view.summary(look)
        if had_decision:
            undo = self.hint("undo")
            withdrawn = look.say(
                f"Your earlier mark is withdrawn ({undo} undoes).",
                f"Votre note précédente est retirée ({undo} annule).",
            )
            self.tell(f"{words}  {withdrawn}", "warning")
        elif view.record.copy.on_paper and any(each.code == "formula.missing" for each in view.mark.reasons):
            key = self.hint("full" if view.mark.points >= view.step.value_points else "formula_only")
            en, fr = ("Go back and press", "Revenez-y et tapez") if leaving else ("Press", "Tapez")
            ask = look.say(
                f"Right formula on the paper? {en} {key}.", f"Formule juste sur la copie ? {fr} {key}."
            )
            self.tell(f"{words}  {ask}", "warning")
        else:
            self.tell(words)

    def action_loose_lines(self) -> None:
        view, look = self.view, self.look
        # This problem's lines first: a heading may have put the others under the wrong one.
        lines = list(dict.fromkeys((*view.loose, *view.record.copy.loose)))
        if not lines:
            raise Refusal(look.say("This copy has no loose line.", "Cette copie n’a pas de ligne isolée."))

        def offered(text: str) -> list[Choice]:
            return [
                Choice(f"{each.number:>3} │ {each.text}", each, each.problem or "")
                for each in lines
                if text in each.text
            ]

        def chosen(reply: Reply) -> Line:
            if not isinstance(reply.choice, Line):
                raise Refusal(look.say("Choose a line.", "Choisissez une ligne."))
            return reply.choice

        def attach(reply: Reply) -> None:
            self.session.attach_line(self.copy_id, self.step_id, chosen(reply))
            self._tell_answered(view.decision is not None)

        def dismiss(reply: Reply) -> None:
            line = chosen(reply)
            self.session.dismiss_line(self.copy_id, line)
            self.tell(f"{look.say('Dismissed:', 'Écartée :')} {one_line(line.text[:200])}")
            if self.view.loose:
                self.action_loose_lines()

        outcomes = {
            "enter": Outcome(f"{look.say('attach to', 'rattacher à')} {view.label(look)}", attach),
            "delete": Outcome(look.say("dismiss", "écarter"), dismiss),
        }
        self.ask(Question(look.say("Line", "Ligne"), outcomes, choices=offered))

    def action_variant(self) -> None:
        record, look = self.view.record, self.look
        if self.book.exam.variant_count == 1:
            raise Refusal(look.say("This exam has only one variant.", "Ce sujet n’a qu’une variante."))

        def change(variant: int) -> None:
            if self.session.do([Change(record.copy.id, "variant", variant)], "variant") and record.decisions:
                words = look.say(
                    "The marks that you gave stay: check them against this variant.",
                    "Vos notes sont gardées : vérifiez-les avec cette variante.",
                )
                self.tell(words, "warning")

        self.ask(self._which_variant(record.copy.id, change))

    def _which_variant(self, copy_id: str, then: Callable[[int], None]) -> Question:
        look, last = self.look, self.book.exam.variant_count - 1

        def offered(text: str) -> list[Choice]:
            typed = text.lstrip("0") or text[:1]
            return [Choice(variant_name(n, look), n) for n in range(last + 1) if typed in ("", str(n))]

        def choose(reply: Reply) -> None:
            if reply.choice is None:
                raise Refusal(
                    look.say(f"Type a variant from 0 to {last}.", f"Saisissez une variante de 0 à {last}.")
                )
            then(reply.choice)

        label = look.say(f"Variant printed on {copy_id}", f"Variante imprimée sur {copy_id}")
        # Nothing is chosen beforehand: a wrong variant would spoil every mark.
        return Question(
            label, {"enter": Outcome(look.say("keep", "garder"), choose)}, "", offered, bool, digits=True
        )

    def action_copy_comment(self) -> None:
        self.ask_comment(WHOLE_COPY)

    def action_rename_copy(self) -> None:
        old, look = self.view.record.copy.id, self.look

        def rename(reply: Reply) -> None:
            new = self._checked_id(reply.text)
            if new != old:
                if new in self.book.records or self._known_as(new) not in (None, old):
                    raise Refusal(self._already_there(new))
                self.session.rename_copy(old, new)
                self.follow()
                self.go_to(new, self.step_id)

        self.ask(
            Question(
                look.say("New id", "Nouveau code"),
                {"enter": Outcome(look.say("keep", "garder"), rename)},
                old,
            )
        )

    def action_remove_copy(self) -> None:
        copy_id, look = self.view.record.copy.id, self.look

        def remove(reply: Reply) -> None:
            if reply.text != copy_id:
                raise Refusal(look.say("That is not this copy's id.", "Ce n’est pas le code de cette copie."))
            self.session.remove_copy(copy_id)
            self.follow()
            undo = self.hint("undo")
            self.tell(
                look.say(f"{copy_id} is removed ({undo} undoes).", f"{copy_id} est retirée ({undo} annule)."),
                "warning",
            )

        label = look.say(f"Type {copy_id} to remove it", f"Saisissez {copy_id} pour la retirer")
        self.ask(Question(label, {"enter": Outcome(look.say("remove", "retirer"), remove)}))

    def _already_there(self, copy_id: str) -> str:
        return self.look.say(f"{copy_id} is already in the book.", f"{copy_id} est déjà dans le carnet.")

    def _checked_id(self, text: str) -> str:
        if not 0 < len(text) <= MAX_ID:
            words = (
                f"Type an id of 1 to {MAX_ID} characters.",
                f"Saisissez un code de 1 à {MAX_ID} caractères.",
            )
            raise Refusal(self.look.say(*words))
        return text

    def _known_as(self, copy_id: str) -> str | None:
        """The id as the book spells it: a017 must not become a second A017."""
        if copy_id in self.book.records:
            return copy_id
        return next((each for each in self.book.records if each.casefold() == copy_id.casefold()), None)


def _lacks_shift(copy_id: str) -> bool:
    """Whether it looks like à&é for 012: marks need no Shift on AZERTY, and the hand forgets."""
    signs = [each for each in copy_id if ord(each) in AZERTY_DIGITS and each not in "-_"]
    return "&" in signs or '"' in signs or 2 * len(signs) >= len(copy_id)
