"""Copies from many files as one class: repeated ids, and scans."""

import os
import re
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from grader.copies.batch import Batch, Finding
from grader.copies.headings import squeeze
from grader.copies.sources import Source
from grader.exam.solved import problem_of
from grader.marking.model import Copy

_PAGE = re.compile(r"[-_ ]+(?:p|page)?[-_ ]?\d{1,2}$| ?\(\d+\)$")


class Found(Struct, frozen=True):
    copy: Copy
    source: Source
    part: object  # which sheet or file it was in


def with_folder_ids(found: list[Found]) -> list[Found]:
    """Where one file of a student's folder states an id, it holds for the others."""
    stated: dict[str, set[str]] = {}
    for each in found:
        if each.source.own_folder and each.copy.id != each.source.copy_id:
            stated.setdefault(each.source.copy_id, set()).add(each.copy.id)
    ids = {folder: min(ids) for folder, ids in stated.items() if len(ids) == 1}
    return [
        replace(each, copy=replace(each.copy, id=ids[each.copy.id]))
        if each.source.own_folder and each.copy.id == each.source.copy_id and each.copy.id in ids
        else each
        for each in found
    ]


def settle_repeats(found: list[Found], batch: Batch) -> list[Found]:
    """One copy an id. Of two different copies neither is marked, since either may be somebody else's."""
    by_id: dict[str, list[Found]] = {}
    for each in found:
        by_id.setdefault(each.copy.id, []).append(each)
    kept = []
    for copy_id, (first, *others) in by_id.items():
        if all(_content(other.copy) == _content(first.copy) for other in others):
            kept.append(first)
            message = (
                f'the id "{copy_id}" is repeated: the same copy is in {first.copy.source}, and counts once.'
            )
            batch.rejected += [Finding(other.copy.source, message) for other in others]
        elif _are_parts([first, *others]):
            kept.append(replace(first, copy=_joined([each.copy for each in (first, *others)])))
        else:
            for each in (first, *others):
                rival = (others[0] if each is first else first).copy.source
                cause = f'the id "{copy_id}" is repeated: it is also in {rival}, and the copies differ.'
                batch.rejected.append(Finding(each.copy.source, f"{cause} Remove one, or correct its id."))
    spellings: dict[str, Copy] = {}
    for each in kept:
        if (twin := spellings.setdefault(each.copy.id.casefold().lstrip("0"), each.copy)) is not each.copy:
            by = "case" if twin.id.casefold() == each.copy.id.casefold() else "its first zeros"
            message = f'the id "{each.copy.id}" differs only by {by} from "{twin.id}" in {twin.source}.'
            batch.warnings.append(Finding(each.copy.source, f"{message} Both are marked."))
    return kept


def _content(copy: Copy) -> object:
    return copy.answers, copy.variant, squeeze(copy.name), copy.doubts, [line.text for line in copy.loose]


def _are_parts(group: list[Found]) -> bool:
    """A sheet for each problem in one workbook, or a file for each in one student's folder."""
    owners = {each.source.copy_id if each.source.own_folder else each.source.name for each in group}
    problems = [problem for each in group for problem in {problem_of(step) for step in each.copy.answers}]
    return (
        len(owners) == 1
        and len({each.part for each in group}) == len(group)
        and len(set(problems)) == len(problems)
        and len({each.copy.variant for each in group} - {0}) <= 1
        and len({squeeze(each.copy.name) for each in group} - {""}) <= 1
    )


def _joined(copies: list[Copy]) -> Copy:
    return replace(
        copies[0],
        answers={step: text for copy in copies for step, text in copy.answers.items()},
        variant=max(copy.variant for copy in copies),
        name=max(copy.name for copy in copies),
        scan=max(copy.scan for copy in copies),
        origins={step: lines for copy in copies for step, lines in copy.origins.items()},
        loose=tuple(line for copy in copies for line in copy.loose),
        doubts={step: doubt for copy in copies for step, doubt in copy.doubts.items()},
    )


def attach_scans(found: list[Found], scans: list[Source], batch: Batch) -> list[Copy]:
    """A scan that belongs to no copy is a student who has no mark yet, so it is rejected."""
    copies = [each.copy for each in found]
    if not scans:
        return copies
    by_name = {
        each.source.copy_id.casefold(): n
        for n, each in enumerate(found)
        if each.copy.source == each.source.name
    }
    by_name |= {copy.id.casefold(): n for n, copy in enumerate(copies)}
    stated = {copy.scan: n for n, copy in enumerate(copies) if copy.scan}
    by_folder: dict[Path, list[int]] = {}
    for n, each in enumerate(found):
        if each.source.own_folder:
            by_folder.setdefault(Path(each.source.name).parent, []).append(n)
    for scan in sorted(scans, key=lambda each: len(each.copy_id)):
        path, name = os.path.normpath(Path(scan.name).absolute()), scan.copy_id.casefold()
        owners = (
            stated.get(path),
            by_name.get(name),
            *by_folder.get(Path(scan.name).parent, ()),
            by_name.get(_PAGE.sub("", name)),
        )
        owner = next((n for n in owners if n is not None), None)
        if owner is None:
            cause = (
                "is a scan, and no copy that was read has its name as id; grader does not read handwriting."
            )
            batch.rejected.append(
                Finding(scan.name, f'{cause} Type its answers, or mark it with "grader grade".')
            )
            continue
        batch.scans.append(scan.name)
        if not copies[owner].scan:
            copies[owner] = replace(copies[owner], scan=path)
    return copies
