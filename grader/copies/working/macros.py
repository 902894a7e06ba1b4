"""The commands that a LaTeX copy defines for itself, put in where it uses them."""

import re

GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def)\*?\s*\{?\\([A-Za-z]+)\}?"
    rf"\s*(?:\[([1-9])\]\s*)?{GROUP}"
)
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_ARGUMENT = re.compile(rf"\s*(?:{GROUP}|(\w))")
_DEEPEST = 4  # commands that use commands
_MOST_GROWTH = 1_000  # characters a line; past this the line is left as written


def expanded(lines: list[str], whole: str) -> list[str]:
    """`whole` is the file with its preamble."""
    uncommented = re.sub(r"(?<!\\)%.*", "", whole)
    macros = {name: (int(count or 0), body) for name, count, body in _DEFINITION.findall(uncommented)}
    return [_expanded(_DEFINITION.sub(" ", line), macros) for line in lines] if macros else lines


def _expanded(written: str, macros: dict[str, tuple[int, str]]) -> str:
    line = written
    for _ in range(_DEEPEST):
        for command in reversed([each for each in _COMMAND.finditer(line) if each[1] in macros]):
            count, body = macros[command[1]]
            end = command.end()
            arguments: dict[str, str] = {}
            while len(arguments) < count and (argument := _ARGUMENT.match(line, end)):
                arguments[f"#{len(arguments) + 1}"], end = argument[1] or argument[2] or "", argument.end()
            if len(arguments) == count:
                body = "".join(arguments.get(part, part) for part in re.split(r"(#\d)", body))
                gap = " " if re.search(r"\\[A-Za-z]+$", line[: command.start()]) else ""
                line = f"{line[: command.start()]}{gap}{' '.join(body.split())}{line[end:]}"
            if len(line) > len(written) + _MOST_GROWTH:
                return written
    return line
