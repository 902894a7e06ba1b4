"""Whole synthetic copies. For each step: the line of its result, and whether that earns points."""

from pathlib import Path

import pytest

from grader.copies.working.reader import read_working
from grader.marking.mark import mark_copy
from tests.key import model_answers

SAMPLES = Path(__file__).parent / "working_samples"

# "name:line" earns points, and "name:line!" is attached but earns none yet. No other step earns any.
COPIES = {
    "reused-symbols.txt": ("concours", {
        "two-tanks": "q1:7 q2:9 water_balances:10! Tf:11 LMTD1:15 LMTD2:18! A1:16 A2:19 A_total:20",
        "u-rod": "symmetry:24! Lf:24 m:26 theta_ratio:28 T_mid:30 M:32 q_fin:33 q_rod:34",
        "parallel-exchanger": "NTU:37 Cr:38 eps:38 q:39 Th_out:40 Tc_out:41",
    }),
    "report.tex": ("concours", {
        "u-rod": "symmetry:9! Lf:9 m:12 theta_ratio:13 T_mid:15 q_fin:18 q_rod:20",
        "parallel-exchanger": "NTU:23 Cr:24 eps:24 q_max:25 q:25 Th_out:26 Tc_out:27!",
    }),
    "no-headings.txt": ("concours", {
        "parallel-exchanger": "NTU:1 Cr:2 eps:3 q_max:4 q:5 Th_out:6 Tc_out:6",
        "two-tanks": "q1:8 q2:8 Tf:9! LMTD1:10 LMTD2:10 A1:11 A2:11 A_total:12",
        "u-rod": "Lf:14 m:15 T_mid:16! q_rod:17",
    }),
    "scanned.txt": ("concours", {
        "u-rod": "symmetry:2! Lf:3 m:4 T_mid:7 q_rod:9",
        "two-tanks": "q1:12 q2:13 Tf:16 LMTD1:18 A1:19 LMTD2:21 A2:22 A_total:23",
        "parallel-exchanger": "NTU:25 eps:26 q_max:27 q:28 Th_out:30 Tc_out:31 sketch:32!",
    }),
    "french.txt": ("concours", {
        "u-rod": "symmetry:6! Lf:7 m:10 theta_ratio:11 T_mid:12 M:14 q_fin:15 q_rod:16",
        "two-tanks": "q1:22 q2:24 water_balances:26 Tf:27 LMTD1:28 A1:29 LMTD2:30 A2:31 A_total:32",
        "parallel-exchanger": "NTU:35! Cr:36 eps:36 q_max:37 q:37 Th_out:38! Tc_out:39!",
    }),
    "from-ocr.md": ("concours", {
        "u-rod": "symmetry:7! Lf:7 m:10 theta_ratio:14 T_mid:14 q_fin:22 q_rod:26",
        "two-tanks": "q1:32 q2:34 Tf:36 LMTD1:40 LMTD2:41 A1:40 A2:41 A_total:44",
        "parallel-exchanger": "NTU:49 Cr:49 eps:51! q_max:52 q:53 Th_out:56 Tc_out:56",
    }),
    "terse.txt": ("concours", {
        "parallel-exchanger": "NTU:2 Cr:2 eps:3 q_max:4 q:4 Th_out:5 Tc_out:5",
        "u-rod": "Lf:8 m:9 T_mid:11 M:12 q_fin:13! q_rod:14",
        "two-tanks": "q1:17 q2:17 Tf:18 LMTD1:19 LMTD2:19 A1:20 A2:21! A_total:22",
    }),
    "aligned-table.txt": ("concours", {
        "two-tanks": "q1:5 q2:6 Tf:7 LMTD1:9 LMTD2:9 A1:10 A2:10 A_total:11",
        "u-rod": "symmetry:14! Lf:14 m:15 theta_ratio:17 T_mid:18 q_rod:19",
        "parallel-exchanger": "NTU:23 Cr:23 eps:23 q:24 Th_out:25 Tc_out:26",
    }),
    "english.txt": ("heat_transfer", {
        "theory": "poisson_general:4 poisson_assumptions:5! poisson_cartesian:6 poisson_cylindrical:7 laplace_general:9"
        " laplace_assumptions:13! laplace_cartesian:14 laplace_cylindrical:15! fin_purpose:16! fin_criteria:17!",
        "heated-cylinder": "assumptions:21! gradient:24 general_solution:25 A:26 b:27 profile:28 max_condition:29"
        " r_max:29 Tmax:31 balance:32 flux_equation:33 h:35",
        "flat-plate": "Tref:38 Re:39 regime:39 Nu:40 h:41 phi:42!",
        "sun-radiation": "S:45 phi_sun:46 phi_net:47",
    }),
    "out-of-order.txt": ("heat_transfer", {
        "sun-radiation": "S:2 phi_sun:4 phi_net:6",
        "flat-plate": "Tref:9 Re:11 regime:12 Nu:13! h:14 phi:15",
        "heated-cylinder": "assumptions:18! general_solution:19! A:20 Tmax:21! balance:22 flux_equation:23! h:24",
        "theory": "laplace_cartesian:28! poisson_cylindrical:30 fin_purpose:31!",
    }),
    "own-constants.md": ("heat_transfer", {
        "theory": "poisson_general:4 poisson_assumptions:4! poisson_cartesian:5 poisson_cylindrical:5"
        " laplace_assumptions:6! laplace_cartesian:7 laplace_cylindrical:7 fin_purpose:9! fin_criteria:11!",
        "flat-plate": "Tref:14 Re:15 regime:16 Nu:17 h:18 phi:19",
        "heated-cylinder": "general_solution:22 A:23 b:23 r_max:24 Tmax:25 balance:26 h:26",
        "sun-radiation": "S:29 phi_sun:29 phi_net:31",
    }),
    "compact.txt": ("thermal_modelling", {
        "fuse": "Bi:2 isothermal:3! C:5 G:5 Q:6 nodal_equation:7 Teq:8 tau:9 transient:10 t_melt:11 protection:12!"
        " radiation_effect:13! radiation_time:14",
        "solar-plate": "F_sun:17 alpha_s:18 eps_500:19 eps_600:20 balance:21 T_eq:22",
        "gebhart-cavity": "F21:25 F31:25 F12:26 F13:26 F11:27 F32:27 gebhart_meaning:28! column_system:32 B12:33 B13:33"
        " B23:34 B32:34 B33:34 g12:35 g13:35 g23:36 g2e:37 g3e:37 Q3:37 balances:40 ordering:41 T1:42 T2:42 T3:42",
    }),
    "parts.txt": ("thermal_modelling", {
        "fuse": "Bi:2 isothermal:3! C:4 G:5 Q:6 nodal_equation:7 Teq:8 tau:9 transient:10 t_melt:11!"
        " radiation_effect:13! radiation_time:14!",
        "solar-plate": "F_sun:18! alpha_s:18 eps_500:19 eps_600:20 balance:21 T_eq:22",
        "gebhart-cavity": "F21:24 F31:24 F12:25 F13:25 F11:25! B12:26 B13:27! g12:30 g23:31! ordering:32! T1:33 T2:33 T3:33",
    }),
    "matrices.txt": ("thermal_modelling", {
        "fuse": "Bi:2 isothermal:2! C:3 G:4 Q:5 nodal_equation:6 Teq:7 tau:8 transient:9! t_melt:10 protection:11!"
        " radiation_effect:12! radiation_time:12",
        "gebhart-cavity": "F11:16 F12:16 F13:16 F21:17 F31:18 F32:18 B12:19 B13:19 B23:19 B32:19 B33:19 g12:20 g2e:21"
        " Q3:22 ordering:23 T1:24 T2:24 T3:24",
        "solar-plate": "F_sun:27 alpha_s:28 eps_500:29 eps_600:30 balance:31 T_eq:32",
    }),
}  # fmt: skip


@pytest.mark.parametrize("name", COPIES)
def test_each_result_goes_to_its_step(name, request):
    fixture, problems = COPIES[name]
    exam = request.getfixturevalue(fixture)
    copy = read_working(exam, (SAMPLES / name).read_text(encoding="utf-8"), "x", name)
    wanted = dict(
        f"{problem}.{each}".split(":") for problem, steps in problems.items() for each in steps.split()
    )
    lines = {step: [line.number for line in origin] for step, origin in copy.origins.items()}
    assert [step for step, line in wanted.items() if int(line.rstrip("!")) not in lines.get(step, ())] == []
    earning = {step for step, mark in mark_copy(exam, copy).steps.items() if mark.points}
    right = {step for step, line in wanted.items() if not line.endswith("!")}
    # Marking may leave a choice that is made in a long sentence to the marker.
    assert {step for step in right if exam.steps[step].kind != "choice"} <= earning <= right


def test_the_key_written_out_without_headings_is_marked_as_the_key(concours):
    paper = concours.paper()
    key = model_answers(paper)
    copy = read_working(concours, "\n".join(key.values()), "x", "key.txt")
    marks = mark_copy(concours, copy)
    assert marks.total + marks.pending == 20
    assert {paper.steps[step].kind for step, mark in marks.steps.items() if mark.pending} == {
        "prose",
        "sketch",
    }
