"""The shipped exams against figures computed apart from the product, and against the ht library."""

import math

import ht
import pytest

from grader.exam.values import Values
from grader.notation.display import show

EXACT = {
    "concours": {
        "u-rod": dict(
            Lf=0.3, m=7.56565, theta_ratio=0.204503, T_mid=49.2477, M=4.65904, q_fin=4.56058, q_rod=9.12115
        ),
        "two-tanks": dict(
            q1=139320,
            q2=69660,
            mw=3483,
            Tf=40,
            LMTD1=68.4428,
            LMTD2=35.2585,
            A1=2.03557,
            A2=3.13602,
            A_total=5.17159,
        ),
        "parallel-exchanger": dict(
            NTU=2, Cr=0.5, eps=0.633475, q_max=500, q=316.738, Th_out=368.326, Tc_out=363.348, T_limit=366.667
        ),
    },
    "heat_transfer": {
        "heated-cylinder": dict(q=3200, R=0.282095, A=0, r_max=0, Tmax=194.896, h=4.51352),
        "flat-plate": dict(Tref=75, Re=106914, Nu=193.639, h=12.9738, phi=7005.87),
        "sun-radiation": dict(S=6.08735e18, phi_sun=2.15721e26, phi_net=2.40631e7),
    },
    "thermal_modelling": {
        "fuse": dict(
            Bi=7.8125e-5, C=7.06858e-3, G=3.14159e-4, Q=1.22231, Teq=3910.73, tau=22.5, t_melt=1.26066
        ),
        "solar-plate": dict(
            F_sun=0.978994, alpha_s=0.883195, eps_500=0.110280, eps_600=0.131474, T_eq=571.90, T_iter=559.60
        ),
        "gebhart-cavity": dict(
            F12=0.117625,
            F11=0.76475,
            B11=0.796958,
            B21=0.812170,
            B22=0.0911140,
            B13=0.101521,
            B23=0.0967164,
            g12=3.58806e-4,
            g23=4.27280e-5,
            g3e=4.85965e-4,
            Q3=5.54177,
            T1=535.11,
            T2=353.00,
            T3=620.73,
        ),
    },
}


@pytest.mark.parametrize("fixture", EXACT)
def test_values_are_the_exact_ones(request, fixture):
    exam = request.getfixturevalue(fixture)
    assert exam.solved.total == 20
    for problem, wanted in EXACT[fixture].items():
        exercise = exam.paper().exercises[problem]
        got = {name: exercise.variables[name].from_si(exercise.value(name)) for name in wanted}
        assert got == pytest.approx(wanted, rel=2e-5, abs=0)


@pytest.mark.parametrize(
    ("fixture", "step", "formula"),
    [
        ("concours", "u-rod.theta_ratio", "1/cosh(m·Lf)"),
        ("concours", "u-rod.q_fin", "M·tanh(m·Lf)"),
        ("concours", "two-tanks.Tf", "(Tw_in·q1 + Tw_out·q2)/(q1 + q2)"),
        ("heat_transfer", "heated-cylinder.general_solution", "b + A·ln(r) − q·r²/(4·lambda)"),
        ("heat_transfer", "heated-cylinder.h", "q·R/(2·(T2 − Tf))"),
        ("thermal_modelling", "fuse.transient", "Ta + Q·(1 − exp(−t/tau))/G"),
    ],
)
def test_derived_formulas_stay_in_terms_of_earlier_steps(request, fixture, step, formula):
    exercise = request.getfixturevalue(fixture).paper().exercise_of(step)
    names = {name: name for name in exercise.variables}
    assert show(exercise.formulas[step.partition(".")[2]], names) == formula


def test_log_means_agree_with_ht(concours):
    for at in concours.paper().exercises["two-tanks"].points:
        assert at["LMTD1"] == pytest.approx(ht.LMTD(at["Th1"], at["Th2"], at["Tf"], at["Tw_out"]))
        assert at["LMTD2"] == pytest.approx(ht.LMTD(at["Th2"], at["Th3"], at["Tw_in"], at["Tf"]))


@pytest.mark.parametrize("case", ["", "counter-cold-min", "counter-hot-min", "counter-balanced"])
def test_effectiveness_and_profiles_agree_with_ht(concours, case):
    problem = concours.solved.problems["parallel-exchanger"][case]
    at = Values(problem.formulas, problem.givens | {"UA": 13.0, "x": 1.0})
    effectiveness = ht.effectiveness_from_NTU(at["NTU"], at["Cr"], "counterflow" if case else "parallel")
    assert at["eps"] == pytest.approx(effectiveness)
    assert at["Ch"] * (at["Th_in"] - at["T_hot"]) == pytest.approx(effectiveness * at["q_max"])


def test_the_laminar_plate_agrees_with_ht(heat_transfer):
    exercise = heat_transfer.paper().exercises["flat-plate"]
    (cube_root_form,) = exercise.steps["Nu"].accepted
    for at in exercise.points:
        wanted = ht.Nu_horizontal_plate_laminar_Baehr(at["Re"], at["Pr"])
        assert at.of(cube_root_form) == pytest.approx(wanted)


def test_the_limit_curves_jump_from_the_inlets_to_the_mixing_temperature(concours):
    exercise = concours.paper().exercises["parallel-exchanger"]
    (_, hot), (_, cold) = exercise.trace(exercise.steps["sketch_limit"].plot)
    assert (hot[0], cold[0]) == ((0, 400), (0, 300))
    assert all(math.isclose(y, 1100 / 3) for _, y in hot[1:] + cold[1:])


def test_sample_points_vary_every_given_within_the_regime(concours):
    exercise = concours.paper().exercises["parallel-exchanger"]
    for name in exercise.givens:
        assert len({point[name] for point in exercise.points}) == len(exercise.points)
    assert all(point["Cc"] < point["Ch"] and point["Tc_in"] < point["Th_in"] for point in exercise.points)
