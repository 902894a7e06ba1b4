"""Tokens as a tree, by recursive descent.

Measured on the same tokens of two exam formulas, lark (LALR) took 85 µs a parse and this parser 13 µs;
lark's import and a minimal grammar took 70 ms more. A doubtful text is parsed once for each reading.
"""

from grader.notation.calls import ARITY, called
from grader.notation.choices import Choices
from grader.notation.cursor import PLAIN_STARTS, STARTS, Cursor
from grader.notation.faults import unreadable
from grader.notation.limits import MAX_EXPONENT, MAX_NESTING, MAX_POWER, past_limit
from grader.notation.scope import Scope
from grader.notation.tokens import Mode, Token, tokenize
from grader.notation.tree import (
    OPERATORS,
    At,
    Call,
    Constant,
    Derivative,
    Laplacian,
    Negation,
    Node,
    Number,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
)

_DIVISOR_STARTS = PLAIN_STARTS | {"function"}
_SUFFIXES = frozenset(("^", "'", "at", "(", "unit", "°", "!", "number"))
_LARGEST_FLAT_POWER = 5
_ONE, _E = Number(1.0), Constant("e")


def parse(text: str, scope: Scope, choices: Choices, mode: Mode) -> Node:
    """One reading of a text that has no markup and no sign such as =."""
    parser = _Parser(tokenize(text, scope, choices, mode), text, scope, choices, mode == "strict")
    tree = parser.sum()
    if parser.token.kind != "end":
        raise parser.unexpected()
    if len(parser.tokens) > MAX_NESTING:
        # A row of fraction bars makes a deep tree with no bracket.
        level = [tree]
        for _ in range(2 * MAX_NESTING):
            level = [child for node in level for child in children(node)]
        if level:
            raise past_limit("nesting", 0)
    return tree


def _product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Product(tuple(factors))


class _Parser(Cursor):
    def sum(self) -> Node:
        terms: list[Node] = []
        while not terms or self.token.kind in "+-":
            terms.append(Negation(self.term()) if self.signs() else self.term())
        return terms[0] if len(terms) == 1 else Sum(tuple(terms))

    def term(self) -> Node:
        factors = [self.power()]
        while True:
            kind = self.token.kind
            if kind == "*":
                self.advance()
                factors.append(self.signed())
            elif kind == "/":
                factors = [Quotient(_product(factors), self.denominator())]
            elif kind in STARTS or (kind == "|" and not self.in_bars):
                factors.append(self.beside())
            else:
                return _product(factors)

    def signed(self) -> Node:
        return Negation(self.power()) if self.signs() else self.power()

    def beside(self) -> Node:
        """A factor with no operator before it. `1,07 105` and `1 h 30` are not products."""
        token, last = self.token, self.peek(-1)
        whole = token.kind == "number" and not token.value.digits and self.peek(-2).kind != "^"
        if token.kind == "number" and (last.kind == "unit" or (last.kind == "number" and whole)):
            raise unreadable("numbers", token.position)
        return self.power()

    def denominator(self) -> Node:
        slash = self.advance()
        factors = [self.signed()]
        # The brackets of q/(4λ) r² show where the denominator ends.
        closed = self.peek(-1).kind == ")" and not self.strict
        if self.token.kind in _DIVISOR_STARTS:
            if (closed and self.token.spaced and self.token.kind != "(") or not self.doubt(
                slash, habitual=True
            ):
                return factors[0]
        elif closed or not self.dotted() or not self.doubt(slash, habitual=True):
            return factors[0]
        while True:
            if self.token.kind == "*":
                self.advance()
            factors.append(self.beside())
            self.run_on(factors, slash, _DIVISOR_STARTS)
            if not self.dotted() or self.doubt(slash):
                return _product(factors)

    def dotted(self) -> bool:
        """People write h.P/k.A as they write a unit, with all after the slash below it."""
        token, after = self.token, self.peek(1)
        starts = PLAIN_STARTS if token.value == "." else ("number", "atom")
        return token.kind == "*" and token.value in (".", "·") and after.kind in starts and not self.strict

    def run_on(self, factors: list[Node], opener: Token, starts: frozenset[str] = PLAIN_STARTS) -> None:
        """Take the factors that follow, with a doubt at each space or bracket."""
        while self.token.kind in starts:
            if (self.token.spaced or self.token.kind != "atom") and self.doubt(opener):
                return
            factors.append(self.beside())

    def power(self) -> Node:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise past_limit("nesting", self.token.position)
        node = self.primary()
        while self.token.kind in _SUFFIXES and (longer := self.suffixed(node)) is not None:
            node = longer
        self.depth -= 1
        return node

    def suffixed(self, node: Node) -> Node | None:
        kind = self.token.kind
        if kind == "^":
            return Power(node, self.exponent(node))
        if kind == "number":
            return self.flattened_power(node)
        if kind == "'":
            return self.primed(node)
        if kind == "at":
            return self.evaluated(node)
        if kind == "(":
            return self.applied(node)
        if kind == "unit":
            return Product((node, self.advance().value))
        if kind == "!" and self.peek(1).kind != "!":  # n!! is not (n!)!
            self.advance()
            return called("factorial", node)
        if kind == "°" and self.in_angle:
            self.advance()
            return Quotient(Product((node, Constant("pi"))), Number(180.0))
        return None

    def flattened_power(self, base: Node) -> Node | None:
        """`(hP/kA)1/2` may have lost its raised figures when it was pasted."""
        token = self.token
        touches = self.peek(-1).kind == ")" and not (token.spaced or self.strict)
        if touches and token.value.value < _LARGEST_FLAT_POWER and self.choices.pick(2, habitual=True):
            return Power(base, self.bare_exponent(base, token, negative=False))
        return None

    def exponent(self, base: Node | None) -> Node:
        caret = self.advance()
        negative = self.signs()
        first = self.token
        # With its sign outside the brackets, e^-(1+Cr)NTU shows that they do not hold the whole exponent.
        enclosed = first.kind == "(" and (self.strict or not negative or base != _E)
        if enclosed or caret.value not in ("^", "**", ""):  # or a raised figure
            node = self.primary()
            if self.token.kind == "^" and caret.value in ("^", "**"):
                node = Power(node, self.nested_exponent(node))
        else:
            node = self.bare_exponent(base, caret, negative)
        size = node.operand if isinstance(node, Negation) else node
        limit, name = (MAX_EXPONENT, "exponent") if isinstance(base, Number) else (MAX_POWER, "power")
        if isinstance(size, Number) and size.value > limit:
            raise past_limit(name, first.position)
        return Negation(node) if negative else node

    def nested_exponent(self, base: Node) -> Node:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise past_limit("nesting", self.token.position)
        node = self.exponent(base)
        self.depth -= 1
        return node

    def bare_exponent(self, base: Node | None, caret: Token, negative: bool) -> Node:
        """`x^2y` is x²·y, but `e^-t/tau` and `Pr^1/3` have two readings."""
        node = self.power() if self.token.kind not in ("number", "atom") else self.primary()
        if self.token.kind == "!":
            raise unreadable("ambiguous", caret.position, self.written(caret))
        if self.token.kind == "^":
            node = Power(node, self.nested_exponent(node))
        if base is None:
            return node
        open_ended = base == _E or not isinstance(node, Number)
        if self.strict and not negative:
            open_ended = False
        factors = [node]
        tight = not self.token.spaced or base == _E
        if open_ended and tight and self.token.kind in PLAIN_STARTS and self.doubt(caret, habitual=True):
            factors.append(self.beside())
            self.run_on(factors, caret)
        root = node == _ONE and not negative and self.peek(1).kind == "number"
        if (root or open_ended) and self.divides() and self.doubt(caret, habitual=True):
            if root:
                self.advance()
                return Quotient(node, self.primary())
            return Quotient(_product(factors), self.denominator())
        return _product(factors)

    def divides(self) -> bool:
        return self.token.kind == "/" and self.peek(1).kind in PLAIN_STARTS and self.peek(1).value != _E

    def primary(self) -> Node:
        kind = self.token.kind
        if kind in ("atom", "number"):
            node: Node = self.advance().value
            return node
        if kind == "(":
            # (d/dr) before what it derives
            if [self.peek(ahead).kind for ahead in (1, 2, 3)] == ["d", "variable", ")"]:
                del self.tokens[self.index + 3]
                self.advance()
                return self.derivative()
            return self.group()[0]
        if kind in ("function", "log"):
            return self.call()
        if kind == "d":
            return self.derivative()
        if kind == "laplacian":
            self.advance()
            return Laplacian(self.power())
        if kind != "|":
            raise self.unexpected()
        bar, outer = self.advance(), self.in_bars
        self.in_bars = True
        inside = self.sum()
        self.in_bars = outer
        if self.token.kind != "|":
            raise unreadable("unclosed", bar.position, "|")
        self.advance()
        return Call("abs", (inside,))

    def group(self, *, listed: bool = False) -> list[Node]:
        opener, outer = self.advance(), self.in_bars
        self.in_bars = False
        items = [self.sum()]
        while listed and self.token.kind == ",":
            self.advance()
            items.append(self.sum())
        self.in_bars = outer
        self.close(opener)
        return items

    def call(self) -> Node:
        token = self.advance()
        function = "ln" if token.kind == "log" else token.value
        exponent = self.exponent(None) if self.token.kind == "^" else None
        if exponent is not None and function == "exp" and self.token.kind not in STARTS:
            return Call("exp", (exponent,))  # exp^(-x)
        if exponent == Negation(_ONE) and f"a{function}" in ARITY:
            function, exponent = f"a{function}", None
        outer, self.in_angle = self.in_angle, function in ("sin", "cos", "tan", "cot")
        arguments = self.group(listed=True) if self.token.kind == "(" else [self.bare_argument(token)]
        self.in_angle = outer
        if function == "ln" and len(arguments) == 2 and self.text[token.position :][:3].lower() == "log":
            function = "log"
        wanted = ARITY[function]
        named = function not in OPERATORS or (len(arguments) > 1 and isinstance(arguments[1], Symbol))
        if not named or (len(arguments) != wanted if wanted else len(arguments) < 2):
            raise unreadable("arguments", token.position, function)
        node = called(function, *arguments)
        if token.kind == "log":
            node = called("log", arguments[0], parse(token.value, self.scope, self.choices, "formula"))
        return node if exponent is None else Power(node, exponent)

    def bare_argument(self, opener: Token) -> Node:
        """`tanh mL`, `cosh m(L-x)`, `ln T1/T2`, `√hP/kA`: where it ends is in doubt."""
        negative = self.signs()
        factors = [self.power()]
        coefficient = isinstance(factors[0], Number) and not self.token.spaced and opener.value != "sqrt"
        if self.token.kind in PLAIN_STARTS and (coefficient or not self.doubt(opener)):
            factors.append(self.beside())
            self.run_on(factors, opener)
        if (
            not self.strict
            and self.token.kind == "*"
            and self.peek(1).kind in PLAIN_STARTS
            and self.doubt(opener)
        ):
            while self.token.kind == "*" and self.peek(1).kind in PLAIN_STARTS:
                self.advance()
                factors.append(self.power())
        node = _product(factors)
        if not self.strict and self.divides() and self.doubt(opener, habitual=True):
            node = Quotient(node, self.denominator())
        return Negation(node) if negative else node

    def derivative(self) -> Node:
        token = self.advance()
        operand = None
        if self.token.kind != "variable":
            operand = Negation(self.term()) if self.signs() else self.term()
        if self.token.kind != "variable":
            raise self.unexpected()
        variable = self.advance().value
        if operand is None:
            if self.token.kind == "*":
                self.advance()
            factors = [
                self.primary() if self.token.kind == "(" and self.peek(1).kind == "d" else self.power()
            ]
            if self.peek(-1).kind != ")":
                self.run_on(factors, token, STARTS)
            operand = _product(factors)
        if isinstance(operand, At):  # dT(0)/dr is the derivative at 0
            return At(Derivative(operand.operand, variable, token.value), operand.variable, operand.point)
        return Derivative(operand, variable, token.value)

    def primed(self, node: Node) -> Node:
        first, order = self.token, 0
        while self.token.kind == "'":
            order += bool(self.advance())
        if isinstance(node, Symbol) and not self.variables(node):
            return Symbol(node.name + "'" * order)
        named = self.peek(1).value
        if self.token.kind == "(" and isinstance(named, Symbol) and named.name in self.variables(node):
            return Derivative(node, named.name, order)
        return Derivative(node, self.variable(node, first), order)

    def evaluated(self, node: Node) -> Node:
        """After a bar or an underscore: `|_{r=R}`, `|r=R`, `_{(L)}`."""
        bar = self.advance()
        if self.token.kind == "(":
            return self.at_points(node, bar)
        variable = self.named_variable() or self.variable(node, bar)
        return At(node, variable, self.primary())

    def applied(self, node: Node) -> Node | None:
        """`T(R)` is T at R. `h(T2-Tf)` is a product, which is left to the caller."""
        opener = self.token
        if self.peek(2).kind == "=":
            return self.at_points(node, opener)
        alone = self.peek(2).kind in (")", ",")
        square = opener.value == "[" and alone and not (opener.spaced or self.strict)  # T[r]
        if not self.variables(node) or not (opener.value == "(" or square):
            return None
        own = (
            alone
            and isinstance(self.peek(1).value, Symbol)
            and self.peek(1).value.name in self.variables(node)
        )
        if self.strict:
            product = opener.spaced or (self.peek(-1).kind == "variable" and not alone)
        elif own or (alone and not opener.spaced and self.peek(-1).kind != ")"):
            product = False
        else:
            likely = self.peek(-1).kind in ("variable", ")") or (opener.spaced and not alone)
            product = likely != bool(self.choices.pick(2))
        return None if product else self.at_points(node, opener)

    def at_points(self, node: Node, cause: Token) -> Node:
        opener = self.advance()
        points = [(self.named_variable(), self.sum())]
        while self.token.kind == ",":
            self.advance()
            points.append((self.named_variable(), self.sum()))
        self.close(opener)
        function = node.operand if isinstance(node, Derivative) and len(points) > 1 else node
        own = self.variables(function)
        result = node
        for index, (variable, point) in enumerate(points):
            if variable is None and isinstance(point, Symbol) and point.name in own:
                continue
            if variable is None and len(points) > 1 and len(points) != len(own):
                raise unreadable("arguments", cause.position, self.written(cause))
            result = At(
                result, variable or (own[index] if len(points) > 1 else self.variable(node, cause)), point
            )
        return result
