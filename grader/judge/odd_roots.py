"""Powers such as (−8)^(1/3), which have a real value although `pow` gives none."""

from grader.notation.tree import Call, Negation, Node, Number, Power, Product, Quotient, rebuild


def with_odd_roots(node: Node) -> Node:
    """x^(p/q), where p is whole and q is odd, as the real root."""
    node = rebuild(node, with_odd_roots)
    if not isinstance(node, Power):
        return node
    match node.exponent.operand if isinstance(node.exponent, Negation) else node.exponent:
        case Quotient(Number(above), Number(below)) if above % 1 == 0 and below % 2 == 1:
            size = Power(Call("abs", (node.base,)), node.exponent)
            return Product((Call("sign", (node.base,)), size)) if above % 2 else size
    return node
