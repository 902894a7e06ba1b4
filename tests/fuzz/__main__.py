"""Fuzz one reader with atheris: python -m tests.fuzz TARGET FOLDER [SECONDS]. See docs/limits.md.

It goes on past a finding, and keeps one input of each kind in FOLDER/findings.
With 0 seconds it replays those inputs, with no instrumentation and with their tracebacks.
"""

import os
import random
import re
import signal
import sys
import tempfile
import traceback
from pathlib import Path

import atheris

SECONDS_AN_INPUT = 2
SLOWDOWN = 3  # of instrumented code
_PIECE = re.compile(rb"\w+|[\xc0-\xff][\x80-\xbf]*|.", re.DOTALL)


class TooSlow(BaseException):
    """Not an Exception, which the product would catch."""


def fault_of(target, data, seconds):
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        target(data)
    except (Exception, TooSlow) as error:
        return error
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return None


def kind_of(error):
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if "/grader/" in frame.filename]
    place = f"{Path(frames[-1].filename).stem}.{frames[-1].name}" if frames else str(error)
    return re.sub(r"[^\w.]+", "-", f"{type(error).__name__} {place}")[:100]


def mutator(seeds, words):
    """Changed bytes rarely get past a parser, so most changes are to whole words and lines."""

    def mutate(data, most, seed):
        dice = random.Random(seed)
        if dice.random() < 0.25 or not data:
            return atheris.Mutate(data, most)
        cut = _PIECE.findall if dice.random() < 0.8 else lambda text: text.splitlines(keepends=True)
        pieces, others = cut(data), cut(dice.choice(seeds))
        start, other = dice.randrange(len(pieces)), dice.randrange(len(others))
        end = start + dice.choice((0, 1, 1, 2, 4))
        repeated = pieces[start:end] * dice.choice((2, 5, 30, 300))
        word = [dice.choice(words)]
        pieces[start:end] = dice.choice(
            ([], word, word, others[other : other + dice.randint(1, 8)], repeated)
        )
        return b"".join(pieces)[:most]

    return mutate


def too_slow(*_):
    raise TooSlow


def main(name, folder, seconds="180"):
    corpus, findings = Path(folder, name), Path(folder, "findings", name)
    for each in (corpus, findings):
        each.mkdir(parents=True, exist_ok=True)
    signal.signal(signal.SIGVTALRM, too_slow)
    os.environ["GRADER_CACHE"] = str(Path(folder, "cache"))
    tempfile.tempdir = folder
    if seconds == "0":
        from tests.fuzz.targets import TARGETS

        for path in sorted(findings.iterdir()):
            error = fault_of(TARGETS[name][0], path.read_bytes(), SECONDS_AN_INPUT)
            print(path, "".join(traceback.format_exception(error, limit=-5)) if error else "passes")
        return
    with atheris.instrument_imports(include=["grader"]):
        from tests.fuzz.seeds import WORDS
        from tests.fuzz.targets import TARGETS
    target, make_seeds = TARGETS[name]
    seeds = [seed.encode() if isinstance(seed, str) else seed for seed in make_seeds() if seed]
    for index, seed in enumerate(seeds):
        (corpus / f"seed-{index}").write_bytes(seed)

    def run(data):
        if error := fault_of(target, data, SECONDS_AN_INPUT * SLOWDOWN):
            path = findings / kind_of(error)
            if not path.exists() or len(data) < path.stat().st_size:
                path.write_bytes(data)

    options = [f"-max_total_time={seconds}", "-max_len=12000", "-len_control=0", "-timeout=60"]
    options += ["-print_final_stats=1", f"-artifact_prefix={findings}/"]
    words = [word.encode() for word in WORDS]
    atheris.Setup([sys.argv[0], str(corpus), *options], run, custom_mutator=mutator(seeds, words))
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
