"""The Typst sources of a variant's paper, correction and marking grid. Each holds its own styles."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from msgspec import Struct

from grader.common.language import Language, Text
from grader.common.points import show_points
from grader.exam.paper import Exam
from grader.reports import solution_words as words
from grader.reports.calculations import Amount, Chain, Numbers
from grader.reports.figures import image_source, plot_source
from grader.reports.solution import Physics, Question, Remark, Section, work_out
from grader.reports.symbols import Prose
from grader.reports.typesetting import header_data, template_text
from grader.reports.typst_maths import Maths, content, markup, string

_RULE = "// " + "=" * 100
_GUIDE = """\
// The styles come first. The text that you may want to change is at the end, under THE DOCUMENT.
// After a change, run the same `grader print` again: it keeps this file and makes its PDF anew."""


class Source(Struct, frozen=True):
    text: str
    files: dict[str, bytes]  # the images that lie beside it


def _literal(data: object, indent: str = "") -> str:
    if isinstance(data, dict):
        entries = [f"{key}: {_literal(value, indent + '  ')}" for key, value in data.items()]
        return f"({', '.join(entries)})" if indent else "(\n" + "".join(f"  {e},\n" for e in entries) + ")"
    if isinstance(data, list):
        return "(\n" + "".join(f"{indent}  {_literal(each, indent)},\n" for each in data) + f"{indent})"
    return string(str(data))


def _array(items: Iterable[str]) -> str:
    listed = list(items)
    return f"({', '.join(listed)}{',' * (len(listed) == 1)})"


class Sources:
    def __init__(self, exam: Exam, variant: int, language: Language) -> None:
        self.solution = work_out(exam, variant, language)
        self.language: Language = language
        self.header = header_data(exam, language, variant)
        self.instructions = exam.solved.header.instructions
        self.colon = words.colon(language)

    def paper(self) -> Source:
        files: dict[str, bytes] = {}
        body = [f"#exam-header({_literal(self.header)})"]
        if instructions := self.instructions:
            arabic = f", arabic: {content(instructions.ar)}" if instructions.ar else ""
            said = instructions.say(self.language) if instructions.en or instructions.fr else ""
            body.append(f"#instructions({content(said)}{arabic})")
        for section in self.solution.sections:
            maths = Maths(section.symbols, self.language)
            body += ["", self.opening(section, section.unstated, files), "#questions("]
            for question in section.questions:
                symbol = f"${maths.member(question.to_find)}$" if question.to_find else "none"
                body.append(f"  ({content(question.ask)}, {symbol}, {self.points(question.step.points)}),")
            body.append(")")
        if sheets := [section for section in self.solution.sections if section.sheet]:
            body += ["", f"#formula-sheet({self.say(words.SHEET)},"]
            for section in sheets:
                maths = Maths(section.symbols, self.language)
                body.append(f"  (title: {content((section.heading + self.colon, *section.title))}, rows: (")
                for say, formulas in section.sheet:
                    body.append(f"    ({content(say)}, {', '.join(f'${maths.line(f)}$' for f in formulas)}),")
                body.append("  )),")
            body.append(")")
        return self.source("paper", words.PAPER, body, files)

    def correction(self) -> Source:
        files: dict[str, bytes] = {}
        body = [f"#exam-header({_literal(self.header)}, kind: {self.say(words.CORRECTION)})", *self.policy()]
        for section in self.solution.sections:
            maths = Maths(section.symbols, self.language)
            body += ["", self.opening(section, section.unstated, files, section.reconstructed)]
            for question in section.questions:
                shares = _array(map(content, question.shares))
                start = f"{question.number}, {content(question.ask)}, {self.points(question.step.points)}"
                lines = "".join(f"  {line}\n" for line in self.answer(question, maths))
                body.append(f"#answer({start}, shares: {shares})[\n{lines}]")
        return self.source("correction", words.CORRECTION, body, files)

    def grid(self) -> Source:
        solution = self.solution
        subject = content(" · ".join(filter(None, (solution.title, solution.variant))))
        body = [
            "#on-one-page[",
            f"#grid-heading({self.say(words.GRID)}, {subject}, {_array(map(self.say, words.GRID_FIELDS))})",
            *self.policy(),
            f"#marking-grid({_array(map(self.say, words.GRID_COLUMNS))},",
        ]
        for section in solution.sections:
            title = content((section.heading + self.colon, *section.title))
            problem, maths = section.exercise.problem, Maths(section.symbols, self.language, flat=True)
            note = content(section.reconstructed)
            body.append(
                f"  problem-row({title}, {string(problem.id)}, {note}, {self.points(problem.points)}),"
            )
            for question in section.questions:
                step = question.step
                shares = ", ".join(map(self.points, (step.formula_points, step.value_points, step.points)))
                expected = self.expected(question, maths)
                body.append(f"  step-row({question.number}, {string(step.name)}, {expected}, {shares}),")
        body += [f"  total-row({self.say(words.TOTAL)}, {self.points(solution.total)}),", ")", "]"]
        return self.source("grid", words.GRID, body, {})

    def source(self, template: str, kind: Text, body: list[str], files: dict[str, bytes]) -> Source:
        solution = self.solution
        styles = "\n".join(template_text(name) for name in ("shared", "problems", template))
        styles = "\n".join(line for line in styles.splitlines() if not line.startswith("#import"))
        title = string(" · ".join(filter(None, (kind.say(self.language), solution.title, solution.variant))))
        setup = f'#show: {template}-setup.with(language: "{self.language}", title: {title})'
        parts = (_GUIDE, "", styles, "", _RULE, "// THE DOCUMENT", _RULE, "", setup, *body, "")
        return Source("\n".join(parts), files)

    def say(self, text: Text) -> str:
        return content(text.say(self.language))

    def points(self, points: Fraction) -> str:
        return f"[{show_points(points, self.language)}]" if points else "none"

    def policy(self) -> Iterator[str]:
        if self.solution.policy:
            yield f"#aside{content(self.solution.policy)}"

    def opening(
        self, section: Section, givens: list[tuple[Chain, Prose]], files: dict[str, bytes], note: str = ""
    ) -> str:
        """The heading, the statement, the givens that it leaves out, and the figure."""
        problem, maths = section.exercise.problem, Maths(section.symbols, self.language)
        points = content(words.points(problem.points, self.language))
        arguments = [content(section.heading), content(section.title), points]
        if note:
            arguments.append(f"note: {content(note)}")
        if problem.figure:
            drawing, images = image_source(section.exercise, problem.figure, self.language)
            files |= images
            arguments.append(f"drawing: {drawing}")
        text = content(section.statement)[1:-1]
        if givens:
            listed = [
                f"${maths.line(chain)}$" + (f" (#{content(say)})" if say else "") for chain, say in givens
            ]
            text += f"\n\n  {markup(words.GIVENS.say(self.language) + self.colon)}{', '.join(listed)}."
        return f"#problem({', '.join(arguments)})[\n  {text}\n]"

    def answer(self, question: Question, maths: Maths) -> Iterator[str]:
        for part in question.working:
            if isinstance(part, Physics):
                yield from self.physics(part, maths)
            else:
                yield _chain(part, maths, marked=part in question.answers)
        if question.choice:
            yield f"#choice{content(question.choice)}"
        if question.model:
            yield f"#model{content(question.model)}"
        if question.graph:
            yield f"#{plot_source(question.graph, maths)}"
        if question.checklist:
            ticks = (f"({content(say)}, {self.points(points)})" for say, points in question.checklist)
            yield f"#checklist({', '.join(ticks)})"
        for remark in question.remarks:
            yield self.remark(remark, maths.flattened())

    def physics(self, physics: Physics, maths: Maths) -> Iterator[str]:
        lines = [_chain(each, maths) for each in physics.equations]
        conditions = [f"${maths.line(each)}$" for each in physics.conditions]
        if physics.bounded:
            conditions.append(f"{markup(words.BOUNDED.say(self.language))} ${maths.line(physics.bounded)}$")
        if conditions:
            lines.append(
                f"#model[{words.WITH.say(self.language)} {words.AND.say(self.language).join(conditions)}]"
            )
        for name, chains in ((words.THAT_IS, physics.numeric), (words.HENCE, physics.results)):
            if chains:
                lines += [f"#model{self.say(name)}", *(_chain(each, maths) for each in chains)]
        yield f"#physics({content(physics.say)})["
        yield from (f"  {line}" for line in lines)
        yield "]"

    def remark(self, remark: Remark, maths: Maths) -> str:
        earned = f" ({words.points(remark.points, self.language)})" if remark.points else ""
        said = content(remark.say)[1:-1]
        if remark.maths:
            said = (
                said.removesuffix(".") + ", " if said else ""
            ) + f"#unbroken(${maths.line(remark.maths)}$)"
        return f"#remark({content(remark.name + earned + self.colon.rstrip(' '))})[{said}]"

    def expected(self, question: Question, maths: Maths) -> str:
        """In a line or so: without the numbers put in, or the way to the formula."""
        step, parts = question.step, []
        for chain in question.answers:
            members = list(chain.members)
            if step.kind == "quantity":
                formulas = [each for each in members[1:] if not isinstance(each, Numbers | Amount)]
                value = [members[-1]] if isinstance(members[-1], Amount) and step.value_points else []
                members = [members[0], *formulas[-1:] * bool(step.formula_points or not value), *value]
            parts.append(f"${maths.line(Chain(tuple(members), chain.sign))}$")
        if question.choice:
            parts.append(f"#{content(question.choice)}")
        if question.checklist:
            ticks = (f"({content(say)}, {self.points(points)})" for say, points in question.checklist)
            parts.append(f"#ticks({', '.join(ticks)})")
        elif not parts:
            parts.append(f"#{content(question.model or question.ask)}")
        note = question.tolerance or (question.shares[0] if len(step.equations) > 1 else "")
        return "[" + " \\ ".join(parts) + (f" #points-of{content(note)}]" if note else "]")


def _chain(chain: Chain, maths: Maths, marked: bool = False) -> str:
    members = maths.members(chain)
    if chain.sign != "=":
        members = [maths.line(chain)]
    elif marked and isinstance(chain.members[-1], Amount):
        members[-1] = f"result({members[-1]})"
    return f"#chain({', '.join(f'${member}$' for member in members)})"
