"""LaTeX, Markdown and HTML rewritten as plain maths, keeping where each character came from."""

import re
from collections.abc import Sequence

from grader.notation.glyphs import GREEK, plain_glyphs
from grader.notation.limits import MAX_NESTING, past_limit
from grader.notation.unit_table import PREFIX_WORDS, WORDS


def _each(names: str, plain: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), plain)


_LETTERS = {
    **GREEK,
    **{f"var{name}": GREEK[name] for name in ("epsilon", "phi", "theta", "rho", "Phi", "Delta")},
    **_each("emptyset varnothing", "Φ"),
    "ell": "l",
}
_FUNCTIONS = (
    "ln log lg exp sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan min max ch sh th tg"
)
# A tab stands for a wide gap, which may part two statements.
_REPLACED = {
    **{f"\\{name}": f" {name}" for name in _FUNCTIONS.split()},
    **_each(r"\cdot \cdotp \bullet \ast", "·"),
    **_each(r"\approx \simeq \cong \sim \approxeq", "≈"),
    **_each(r"\le \leq \leqslant", "≤"),
    **_each(r"\ge \geq \geqslant", "≥"),
    **_each(r"\ne \neq", "≠"),
    **_each(r"\lt \ll", "<"),
    **_each(r"\gt \gg", ">"),
    **_each(r"\Rightarrow \Longrightarrow \implies \rightarrow \longrightarrow \to \therefore", "⇒"),
    **_each(r"\Leftrightarrow \Longleftrightarrow \iff", "⇒"),
    **_each(r"\quad \qquad \hfill \[ \] \( \) $", "\t"),
    **_each(r"\\ \newline \cr <br> <br/>", "\n"),
    **_each(r"\, \; \: \> \space \thinspace ` <b> </b> <i> </i>", " "),
    **_each(r"\! \displaystyle \textstyle \rm \bf \it \limits \nonumber \notag \hline", ""),
    **_each(r"\left \right \middle \big \Big \bigg \Bigg \bigl \bigr \Bigl \Bigr \biggl \biggr", ""),
    **_each(r"\left. \right.", " "),
    **_each(r"\vert \lvert \rvert \mid \|", "|"),
    **_each(r"\circ \degree \textdegree", "°"),
    **_each(r"\celsius \degreeCelsius ℃", "°C"),
    **_each(r"\pm \mp", "±"),
    **_each(r"\ldots \dots \cdots", "…"),
    **_each(r"\{ \lbrace", "{"),
    **_each(r"\} \rbrace </sup> </sub>", "}"),
    **{"\\times": "×", "\\div": "/", "\\infty": "∞", "\\partial": "∂", "\\nabla": "∇", "\\prime": "'"},
    **{"\\equiv": "=", "\\%": "%", "\\_": "_", "\\&": "&", "\\ ": " ", "\\lbrack": "[", "\\rbrack": "]"},
    **{"{,}": ",", "{.}": ".", "<sup>": "^{", "<sub>": "_{", "℉": "°F", "㎡": "m²", "‴": "'''"},
    **{"³√": "∛", "⁴√": "∜"},
}
_WRAPPERS = frozenset(
    r"\text \textrm \textbf \textit \textnormal \mathrm \mathbf \mathit \mathsf \mathcal \boldsymbol "
    r"\bm \mbox \operatorname \boxed \fbox \underline \si \unit \num \ensuremath".split()
)
# The unit macros of siunitx, as in \kilo\watt\per\metre\squared.
_UNIT_WORDS = {
    **{word: f"{word} " for word in (*WORDS, "per", "square", "squared", "cubic", "cubed")},
    **{prefix: prefix for prefix in PREFIX_WORDS.values()},
}
_ACCENTS = {"\\dot": "\u0307", "\\ddot": "\u0308", "\\bar": "\u0304", "\\overline": "\u0304"}
_INVISIBLE = "\u200b-\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff\xad"
_MARKED = re.compile(rf"[\\$`℃℉㎡‴{_INVISIBLE}]|\{{[,.]\}}|<(?:su[bp]|b|i|br/?)>|[³⁴]√")
_PIECE = re.compile(
    r"(?P<degree>(?:\{\})?\^ ?(?:\\circ|\{ ?\\circ ?\}))|\^\{?(?P<primes>(?:\\prime ?)+)\}|"
    r"(?P<system>\\left ?\\\{(?=\s*\\begin))|"
    r"(?P<block>\\begin\{(?:array|tabular)\}\{[lcr| ]*\}|\\(?:begin|end)\{[A-Za-z]+\*?\}|\\\\\[\w+\])|"
    rf"(?P<nothing>[{_INVISIBLE}]|\{{\}})|"
    r"\\(?:left|right)\.|\\[A-Za-z]+|\\.|\{[,.]\}|</?(?:su[bp]|b|i|br/?)>|(?<![\w)\]}|⁻])[³⁴]√|.",
    re.DOTALL,
)
_BOLD = re.compile(r"(?<![^\s=:(])\*\*(?=[^\s*])((?:[^*\n]|\*(?!\*)){1,300}?)(?<=\S)\*\*(?![^\s.,;:)])")
_OPENING = re.compile(r"(?:\\left|\\(?:text|math|d?dot|bar)[a-z]*[{ ] ?)+$")
_SPACING = re.compile(r"(?:\\[!,;: ]| ){1,20}$")

_Run = list[tuple[str, int]]  # pieces of plain text, each with its place in the source


def plain_text(text: str) -> tuple[str, Sequence[int]]:
    """The text without markup, and the source position of each character and of the end."""
    text = plain_glyphs(text)
    if "**" in text:
        text = _BOLD.sub(r"  \1  ", text)
    if not _MARKED.search(text):
        return text, range(len(text) + 1)
    run = _Rewriter(text).until(None, 0)
    places = [place for piece, place in run for _ in piece]
    return "".join(piece for piece, _ in run), [*places, len(text)]


def written_span(text: str, places: Sequence[int], start: int, end: int) -> tuple[int, int]:
    """Where a stretch of the plain text was in the source, with the commands that wrap it."""
    first, last = places[start], max(places[start], places[end])
    if isinstance(places, range) or start == end:
        return first, last
    opening = _OPENING.search(text, max(0, first - 60), first)
    first = opening.start() if opening else first
    last = first + len(_SPACING.sub("", text[first:last]))
    while text[last - 1 : last] == "}" and text.count("}", first, last) > text.count("{", first, last):
        last -= 1
    return first, last


class _Rewriter:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0
        self.closed = True
        self.spacing = {"~": " ", "&": "\t"} if "\\" in text else {}

    def until(self, closer: str | None, depth: int) -> _Run:
        run: _Run = []
        while self.position < len(self.text):
            if self.text[self.position] == closer:
                self.position += 1
                self.closed = True
                return run
            previous = run[-1][0][-1] if run else ""
            run += [item for item in self.piece(previous, depth) if item[0]]
        self.closed = False
        return run

    def argument(self, depth: int) -> _Run:
        while self.text.startswith(" ", self.position):
            self.position += 1
        start = self.position
        if not self.text.startswith("{", start):
            return self.piece("", depth + 1)
        self.position += 1
        run = self.until("}", depth + 1)
        return run if self.closed else [("{", start), *run]  # left open, for the parser to report

    def piece(self, previous: str, depth: int) -> _Run:
        start = self.position
        if depth > MAX_NESTING:
            raise past_limit("nesting", start)
        match = _PIECE.match(self.text, start)
        if match is None:
            return []
        self.position = match.end()
        if match.lastgroup:
            primes = "'" * match[0].count("prime")
            return [({"degree": "°", "primes": primes, "block": "\n"}.get(match.lastgroup, ""), start)]
        source = match[0]
        if source == "{":
            run = self.until("}", depth + 1)
            return [("{", start), *run, ("}" * self.closed, self.position - 1)]
        if source[0] != "\\":
            spacing = self.spacing.get(source, source)
            return [(_REPLACED.get(source, spacing), start)]
        run = self.command(source, start, previous, depth)
        return [("{", start), *run, ("}", start)] if previous in ("_", "^") else run

    def command(self, name: str, start: int, previous: str, depth: int) -> _Run:
        def filled(pattern: str, *arguments: _Run) -> _Run:
            first, *others = pattern.split("#")
            run = [(first, start)]
            for argument, after in zip(arguments, others, strict=True):
                run += [*argument, (after, max(start, self.position - 1))]
            return run

        if name in _REPLACED:
            return [(_REPLACED[name], start)]
        if name[1:] in _LETTERS:
            gap = " " if previous.isalpha() and previous not in "Δdδ" else ""
            return [(gap + _LETTERS[name[1:]], start)]
        if name in _WRAPPERS:
            return self.argument(depth)
        if name in _ACCENTS:
            letters = self.argument(depth)
            return [*letters[:1], (_ACCENTS[name], start), *letters[1:]]
        if name in ("\\frac", "\\dfrac", "\\tfrac", "\\cfrac"):
            return filled("{{#}/{#}}", self.argument(depth), self.argument(depth))
        if name in ("\\binom", "\\dbinom"):
            return filled(" binomial(#; #)", self.argument(depth), self.argument(depth))
        if name in ("\\SI", "\\qty"):
            return filled("# #", self.argument(depth), self.argument(depth))
        if name in ("\\tag", "\\label", "\\hspace"):
            self.argument(depth)
            return [("\t", start)]
        if name == "\\sqrt":
            if not self.text.startswith("[", self.position):
                return filled("√{#}", self.argument(depth))
            self.position += 1
            index = self.until("]", depth + 1)
            if [piece for piece, _ in index] == ["3"]:
                return filled("∛{#}", self.argument(depth))
            return filled("{{#}^{1/{#}}}", self.argument(depth), index)
        return [(_UNIT_WORDS.get(name[1:], name), start)]
