"""300 synthetic candidates from roster to feedback, against totals worked out here."""

import csv
import json
import random
from fractions import Fraction as F
from pathlib import Path

import openpyxl
import pypdf

from grader.gradebook.book import Gradebook
from grader.marking.model import Decision

# Answers and their points, from the marking scheme. No wrong one feeds a step that is answered here.
ANSWERS = {
    "u-rod.Lf": {"0,3 m": "1/2"},
    "u-rod.m": {"m = sqrt(4h/(k D)) = 7,57 1/m": "1", "7,57 1/m": "1/2"},
    "u-rod.T_mid": {"Tinf + theta_ratio*theta_b = 49,2 °C": "1", "49,2 °C": "3/4", "71 °C": "0"},
    "u-rod.q_rod": {"2 q_fin = 9,12 W": "3/4", "9,12 W": "1/2", "33 W": "0"},
    "two-tanks.q1": {"mh*cph*(Th1 - Th2) = 139320 kcal/h": "1", "139320 kcal/h": "1/2"},
    "two-tanks.q2": {"mh*cph*(Th2 - Th3) = 69660 kcal/h": "1", "69660 kcal/h": "1/2"},
    "two-tanks.Tf": {"40 °C": "1"},
    "two-tanks.A_total": {"5,17 m²": "1/2", "12 m²": "0"},
    "parallel-exchanger.NTU": {"UA/Cmin = 2": "1", "2": "1/2"},
    "parallel-exchanger.Th_out": {"Th_in - q/Ch = 368,3 K": "1", "368,3 K": "1/2", "390 K": "0"},
    "parallel-exchanger.Tc_out": {"Tc_in + q/Cc = 363,3 K": "1", "363,3 K": "1/2", "320 K": "0"},
}
# What the markers read on the paper itself, in quarter points at most.
BY_EYE = {
    **{"parallel-exchanger.sketch": 4, "parallel-exchanger.sketch_limit": 4, "u-rod.symmetry": 2},
    **{"u-rod.M": 3, "two-tanks.A1": 3, "two-tanks.A2": 3, "two-tanks.LMTD1": 3, "two-tanks.LMTD2": 3},
}
COMPETITION = """\
format: 1
title: Synthetic competition
key: key.csv
papers:
  - {name: Heat, marks: final.json, coefficient: 3}
  - {name: Maths, marks: maths.csv, coefficient: 1}
eliminatory: 4
seats: 12
waiting: 8
tie_breaks:
  - highest: Heat
  - lowest: Draw
"""


def mark_by_eye(path, dice):
    with Gradebook.open(Path(path)) as book:
        assert not any(record.decisions or record.copy.name for record in book.records.values())
        given = {}
        for copy in book.records:
            leniency = dice.random()
            given[copy] = {step: F(round(most * leniency), 4) for step, most in BY_EYE.items()}
        decisions = {(copy, s): Decision(p) for copy, steps in given.items() for s, p in steps.items()}
        # These might be carried from a step marked by eye, so the machine would leave them for review.
        for copy in book.copies():
            for step in ("u-rod.q_rod", "two-tanks.A_total"):
                if ANSWERS[step].get(copy.answers.get(step)) == "0":
                    decisions[copy.id, step] = Decision(F(0))
        book.decide(decisions)
    return {copy: sum(steps.values()) for copy, steps in given.items()}


def settled(first, second, third):
    if abs(first - second) < 3:
        return (first + second) / 2
    low, middle, high = sorted((first, second, third))
    return (middle + high) / 2 if high - middle <= middle - low else (low + middle) / 2


def test_from_roster_to_feedback(run, write, concours):
    dice = random.Random(7)
    ids = [f"{n:07d}" for n in range(1, 301)]
    draw = dict(zip(ids, dice.sample(range(1000), 300), strict=True))
    write("roster.csv", "Matricule;Nom;Draw\n" + "".join(f"{i};Candidate {int(i)};{draw[i]}\n" for i in ids))
    run("codes roster.csv --key key.csv --labels labels.pdf --seed 7")
    _, _, *key = csv.reader(Path("key.csv").read_text(encoding="utf-8-sig").splitlines())
    code = {row[1]: row[0] for row in key}
    assert list(code) == ids and len(set(code.values())) == 300
    labels = pypdf.PdfReader("labels.pdf").pages
    assert len(labels) == 38 and "".join(labels[-1].extract_text().split()).count(code[ids[-1]]) == 3

    present = ids[:-4]
    machine, copies = {}, []
    for each in present:
        answers = {step: dice.choice(list(some)) for step, some in ANSWERS.items() if dice.random() < 0.85}
        machine[code[each]] = sum(F(ANSWERS[step][text]) for step, text in answers.items())
        copies.append({"id": code[each], "answers": answers})
    write("copies.json", json.dumps(copies))
    run("score concours-2021 copies.json --book all.gradebook")
    for marker in ("first", "second"):
        run(f"blind all.gradebook --out {marker}.gradebook --marker {marker}")
    first, second = mark_by_eye("first.gradebook", dice), mark_by_eye("second.gradebook", dice)

    run("reconcile first.gradebook second.gradebook --pile third.gradebook", exits=1)
    third = mark_by_eye("third.gradebook", dice)
    assert set(third) == {copy for copy in first if abs(first[copy] - second[copy]) >= 3}
    assert len(third) > 30
    done = run("reconcile first.gradebook second.gradebook third.gradebook --out final.json --format json")
    heat = {c: machine[c] + settled(first[c], second[c], third.get(c)) for c in machine}
    assert {each["id"]: each["final"] for each in done.json["copies"]} == heat

    maths = {code[each]: F(dice.randrange(4, 41), 2) for each in present}
    write("maths.csv", "".join(f"{copy};{float(mark)}\n".replace(".", ",") for copy, mark in maths.items()))
    write("competition.yaml", COMPETITION)
    ranked = run("rank competition.yaml --format json --out ranking.xlsx --out record.pdf").json
    average = {each: (3 * heat[code[each]] + maths[code[each]]) / 4 for each in present}
    running = [each for each in present if min(heat[code[each]], maths[code[each]]) >= 4]
    running.sort(key=lambda each: (-average[each], -heat[code[each]], draw[each]))
    statuses = ["admitted"] * 12 + ["waiting"] * 8 + ["not-admitted"] * (len(running) - 20)
    statuses += ["eliminated"] * (296 - len(running)) + ["absent"] * 4
    assert not ranked["provisional"] and "eliminated" in statuses
    assert [each["status"] for each in ranked["candidates"]] == statuses
    assert [
        (each["rank"], each["id"], F(each["exact_average"])) for each in ranked["candidates"] if each["rank"]
    ] == [(rank, each, average[each]) for rank, each in enumerate(running, 1)]
    rows = list(openpyxl.load_workbook("ranking.xlsx").active.values)[1 : len(running) + 1]
    assert [(row[3], row[5], row[7]) for row in rows] == [(i, heat[code[i]], average[i]) for i in running]
    record = pypdf.PdfReader("record.pdf").pages[0].extract_text()
    best = running[0]
    assert f"1 {code[best]} {best} Candidate {int(best)} {float(heat[code[best]]):g} " in record
    assert "less than 3 apart" in record and "PROVISIONAL" not in record

    run("export final.json --key key.csv --out marks.xlsx")
    headings, *rows = openpyxl.load_workbook("marks.xlsx").active.values
    sheet = [dict(zip(headings, row, strict=True)) for row in rows]
    assert {row["code"]: row["total"] for row in sheet} == heat
    assert {row["code"]: sum(row[step] for step in concours.steps) for row in sheet} == heat

    run("feedback final.json --key key.csv --out pages --format md")
    for each in present:
        total = f"{float(heat[code[each]]):g}".replace(".", ",")
        page = Path(f"pages/{each}.md").read_text(encoding="utf-8")
        assert f"Candidate {int(each)} · {each}" in page and f"**{total} / 20**" in page
    run(f"feedback final.json --key key.csv --out one.pdf --copy {present[-1]}")
    (page,) = pypdf.PdfReader("one.pdf").pages
    assert f"{total} / 20" in page.extract_text()
