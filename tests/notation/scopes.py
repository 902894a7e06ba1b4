"""Scopes like those of the shipped problems, and a reading as one line of text."""

from grader.notation.answers import read_answer
from grader.notation.display import show
from grader.notation.markup import plain_text
from grader.notation.scope import Scope
from grader.notation.units import unit_readings


def parse_unit(text):
    return unit_readings(plain_text(text)[0])[0]


def scope_of(names, functions=None, **aliases):
    return Scope({**{name: name for name in names.split()}, **aliases}, functions)


FIN = scope_of(
    "D L k h Tb Tinf P Ac theta_b Lf m T_mid M q_fin q_rod x theta", {"theta": ("x",)}, A="Ac", q_f="q_fin"
)
EXCHANGER = scope_of("UA Th_in Th_out Ch Cc Cmin Cmax NTU Cr eps q_max q q1 q2 mw Tf U1 A1 LMTD1", NUT="NTU")
WALL = scope_of("S L lambda T2 Tf q R r T A h V nu Re Pr sigma T1 eps", {"T": ("r",)}, k="lambda")
FUSE = scope_of("C G Q T Ta t tau rho c V", {"T": ("t",)})
NOTHING = Scope({})


def member_text(member):
    """Readings are parted by ¦, a quantity starts with #, and ~ comes before its less likely readings."""
    readings = [show(tree) for tree in member.formulas]
    if quantity := member.quantity:
        units = "~".join(unit.text for unit in (quantity.unit, *quantity.other_units) if unit)
        readings.append(f"#{'~'.join(map(show, (quantity.tree, *quantity.other_trees)))} {units}".strip())
    return " ¦ ".join(readings) or "FAULT"


def as_read(text, scope):
    lines = []
    for statement in read_answer(text, scope).statements:
        first, *others = map(member_text, statement.members)
        chain = "".join(f" {sign} {other}" for sign, other in zip(statement.signs, others, strict=True))
        lines.append("⇒ " * statement.implied + first + chain)
    return " ; ".join(lines)
