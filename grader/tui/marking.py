"""The keys that mark a step, for the desk's one copy and for a group of copies alike."""

import time
from fractions import Fraction

from grader.common.language import fold
from grader.common.points import QUARTER, ZERO, parse_points
from grader.gradebook.history import describe
from grader.gradebook.records import WHOLE_COPY, Event
from grader.marking.model import Decision
from grader.tui.keys import Place
from grader.tui.prompt import Choice, Outcome, Question, Reply
from grader.tui.screen import Refusal
from grader.tui.showing import StepScreen

_TICKING: tuple[Place, ...] = ("ticks", "book", "everywhere")
_NUMBER_SECONDS = 1.0  # keys as close as this may be the figures of one number


class MarkingScreen(StepScreen):
    _by_digit = (0.0, "")  # when a digit last gave a mark, and what was said of it

    def targets(self) -> list[str]:
        """The copies that a key marks."""
        return [self.copy_id]

    def advance(self) -> None:
        raise NotImplementedError

    def step_actions(self) -> list[str]:
        """For the footer: the keys that suit the step under the cursor."""
        if self.ticking:
            return ["tick_numbered", "ticks_done", "ticks_leave"]
        view = self.view
        split = bool(view.step.formula_points and view.step.value_points)
        return [
            *["confirm"] * (view.mark.suggested is not None and not view.decision),
            *("full", "zero"),
            *["formula_only", "value_only"] * split,
            *["ticks"] * bool(view.step.criteria),
        ]

    def decide(self, decision: Decision | None, *, then_on: bool = True) -> None:
        view, targets, look = self.view, self.targets(), self.look
        self.session.decide((copy_id, view.step.id, decision) for copy_id in targets)
        who = self.copy_id if len(targets) == 1 else look.copies(len(targets))
        words = f"{who} · {self.view.summary(look)}"
        if self.pressed.isdecimal() and not self.ticking:
            self._by_digit = time.monotonic(), words
        if then_on and decision and view.decision and view.decision.points != decision.points:
            was = look.points(view.decision.points)
            self.tell(f"{words}, {look.say('in place of', 'au lieu de')} {was}.", "warning")
        else:
            self.tell(words)
        if then_on:
            self.advance()

    def stray_digit(self) -> None:
        """A number typed with no prompt open marks a step with each of its first digits."""
        when, words = self._by_digit
        if time.monotonic() - when < _NUMBER_SECONDS:
            en = f"Typing a number? Its digits were taken for marks, the last: {words}"
            fr = f"Vous tapiez un nombre ? Ses chiffres ont donné des notes, dont : {words}"
            self.tell(self.look.say(en, fr), "warning")

    def action_full(self) -> None:
        step = self.view.step
        self.decide(Decision(step.points, ticks=tuple(range(len(step.criteria)))))

    def action_zero(self) -> None:
        self.decide(Decision(ZERO))

    def action_blank(self) -> None:
        self.decide(Decision(ZERO, blank=True))

    def action_formula_only(self) -> None:
        if not self.view.step.formula_points:
            raise Refusal(self.look.say("This step has no formula points.", "Pas de points de formule ici."))
        self.decide(Decision(self.view.step.formula_points))

    def action_value_only(self) -> None:
        if not self.view.step.value_points:
            raise Refusal(self.look.say("This step has no value points.", "Pas de points de valeur ici."))
        self.decide(Decision(self.view.step.value_points))

    def action_raise(self) -> None:
        self._nudge(QUARTER)

    def action_lower(self) -> None:
        self._nudge(-QUARTER)

    def _nudge(self, by: Fraction) -> None:
        mark = self.view.mark
        # With no mark yet, + counts up from nothing and - counts down from everything.
        start = mark.points + (mark.pending if by < 0 else ZERO)
        if mark.pending and mark.suggested is not None:
            start = mark.suggested
        self.decide(Decision(max(ZERO, min(start + by, mark.max))), then_on=False)

    def action_points(self) -> None:
        look, most = self.look, self.view.mark.max

        def give(reply: Reply) -> None:
            try:
                points = parse_points(reply.text)
            except ValueError:
                points = None
            if points is None or not 0 <= points <= most:
                top = look.points(most)
                raise Refusal(
                    look.say(f"Type a number from 0 to {top}.", f"Saisissez un nombre de 0 à {top}.")
                )
            self.decide(Decision(points))

        self.stray_digit()
        label = f"{self.view.label(look)}, {look.say('points out of', 'points sur')} {look.points(most)}"
        self.ask(Question(label, {"enter": Outcome(look.say("give", "attribuer"), give)}, digits=True))

    def action_confirm(self) -> None:
        view = self.view
        if not view.mark.pending:
            self.session.look_again(self.targets(), self.step_id)
            self.advance()
        elif view.suggestion:
            self.decide(view.suggestion)
        else:
            raise Refusal(
                self.look.say(
                    "No mark is suggested: give one.", "Aucune note n’est proposée : donnez-en une."
                )
            )

    def action_withdraw(self) -> None:
        if not self.view.decision:
            raise Refusal(self.look.say("You gave no mark here.", "Vous n’avez pas donné de note ici."))
        self.decide(None, then_on=False)

    def action_ticks(self) -> None:
        if not self.view.step.criteria:
            raise Refusal(self.look.say("This step has no checklist.", "Cette question n’a pas de critères."))
        self.places = _TICKING

    def action_tick_numbered(self) -> None:
        view, index = self.view, int(self.pressed) - 1
        criteria = view.step.criteria
        if index >= len(criteria):
            raise Refusal(self.look.say("There is no such line.", "Cette ligne n’existe pas."))
        ticks = {each for each in view.ticks if each < len(criteria)} ^ {index}
        points = min(sum((criteria[each].points for each in ticks), ZERO), view.step.points)
        self.decide(Decision(points, ticks=tuple(sorted(ticks))), then_on=False)

    def action_ticks_done(self) -> None:
        if shown := self.view.suggestion or self.view.decision:
            self.decide(shown)
        else:  # Enter also opens a sketch's checklist, so a bounce of that key must not give zero
            en = "Nothing is ticked, so no mark is given. 0 gives zero."
            self.tell(self.look.say(en, "Rien n’est coché : pas de note. 0 donne zéro."), "warning")
        self.action_ticks_leave()

    def action_ticks_leave(self) -> None:
        self.places = type(self).places

    def action_comment(self) -> None:
        self.ask_comment(self.view.step.id)

    def ask_comment(self, step: str) -> None:
        look, earlier = self.look, self.session.earlier_comments(step)
        held = self.view.record.comments.get(step, "")

        def offered(text: str) -> list[Choice]:
            words = [] if text == held else fold(text).split()
            return [Choice(each, each) for each in earlier if all(word in fold(each) for word in words)]

        def keep(reply: Reply) -> None:
            self.session.comment(self.targets(), step, reply.choice or reply.text)

        outcomes = {"enter": Outcome(look.say("keep", "garder"), keep)}
        self.ask(Question(look.say("Comment", "Commentaire"), outcomes, held, offered, lambda text: False))

    def action_flag(self) -> None:
        flags = self.view.record.flags
        whole = WHOLE_COPY in flags and self.step_id not in flags and len(self.targets()) == 1
        self.session.toggle_flag(self.targets(), WHOLE_COPY if whole else self.step_id)

    def action_undo(self) -> None:
        self._reverted(self.session.undo(), self.look.say("Nothing to undo.", "Rien à annuler."))

    def action_redo(self) -> None:
        self._reverted(self.session.redo(), self.look.say("Nothing to redo.", "Rien à rétablir."))

    def _reverted(self, events: list[Event], otherwise: str) -> None:
        if not events:
            raise Refusal(otherwise)
        self.action_ticks_leave()
        first = events[-1] if events[0].action == "undo" else events[0]
        self.follow(first)
        more = f" (+{len(events) - 1})" if len(events) > 1 else ""
        self.tell(f"{first.copy} · {describe(first, self.look.language)}{more}")
