"""A parser's place in the tokens, with what it asks about them and the errors that it raises."""

from grader.notation.choices import Choices
from grader.notation.faults import NotationError, unreadable
from grader.notation.scope import Scope
from grader.notation.tokens import Token
from grader.notation.tree import Derivative, Node, Symbol, walk

# The kinds of token that start a factor.
PLAIN_STARTS = frozenset(("number", "atom", "("))
STARTS = PLAIN_STARTS | {"function", "log", "d", "laplacian"}
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class Cursor:
    def __init__(self, tokens: list[Token], text: str, scope: Scope, choices: Choices, strict: bool) -> None:
        self.tokens = tokens
        self.text = text
        self.scope = scope
        self.choices = choices
        self.strict = strict
        self.index = 0
        self.token = tokens[0]
        self.depth = 0
        self.in_bars = False
        self.in_angle = False

    def advance(self) -> Token:
        token = self.token
        self.index += 1
        self.token = self.tokens[self.index]
        return token

    def peek(self, ahead: int) -> Token:
        return self.tokens[max(0, min(self.index + ahead, len(self.tokens) - 1))]

    def written(self, token: Token) -> str:
        return (
            self.text[token.position :].split(" ")[0] if token.kind in STARTS else self.text[token.position]
        )

    def unexpected(self) -> NotationError:
        token, last = self.token, self.peek(-1)
        if token.kind == "end":
            culprit = self.text[last.position :].strip()
            return unreadable("operand", last.position, culprit) if self.index else unreadable("empty", 0)
        code = "unopened" if token.kind == ")" and self.depth == 0 else "unexpected"
        return unreadable(code, token.position, self.written(token))

    def doubt(self, opener: Token, *, habitual: bool = False) -> bool:
        """Whether to take the second of two readings. An author must say which with brackets."""
        if self.strict:
            raise unreadable("ambiguous", opener.position, self.written(opener))
        return bool(self.choices.pick(2, habitual=habitual))

    def signs(self) -> bool:
        negative = False
        while self.token.kind in "+-":
            negative ^= self.advance().kind == "-"
        return negative

    def close(self, opener: Token) -> None:
        if self.token.kind == "end" or (
            self.token.kind == ")" and self.token.value != _CLOSERS[opener.value]
        ):
            raise unreadable("unclosed", opener.position, opener.value)
        if self.token.kind != ")":
            raise self.unexpected()
        self.advance()

    def variables(self, node: Node) -> tuple[str, ...]:
        """What a function of the scope, or a derivative, depends on."""
        if isinstance(node, Symbol):
            return self.scope.functions.get(node.name, ())
        return (node.variable,) if isinstance(node, Derivative) else ()

    def variable(self, node: Node, token: Token) -> str:
        options = list(dict.fromkeys(name for part in walk(node) for name in self.variables(part)))
        if isinstance(node, Derivative):
            return node.variable
        if not options or (self.strict and len(options) > 1):
            raise unreadable("variable", token.position, self.written(token))
        return options[self.choices.pick(len(options))]

    def named_variable(self) -> str | None:
        if isinstance(self.token.value, Symbol) and self.peek(1).kind == "=":
            name: str = self.advance().value.name
            self.advance()
            return name
        return None
