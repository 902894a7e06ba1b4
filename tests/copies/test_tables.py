import pytest

from grader.common.errors import GraderError
from grader.copies.grids import Dialect, read_grids

CLEAN = {
    "007": {"u-rod.Lf": "0,3 m", "u-rod.T_mid": "49,3 °C"},
    "B2": {"u-rod.T_mid": "50"},
}


def answers(batch):
    return {copy.id: copy.answers for copy in batch.copies}


@pytest.mark.parametrize(
    "text",
    [
        'id,u-rod.Lf,u-rod.T_mid\n007,"0,3 m","49,3 °C"\nB2,,50\n',
        'id, u-rod.Lf, u-rod.T_mid,\n007, "0,3 m" , "49,3 °C",\nB2, , 50,\n',
        "id;u-rod.Lf;u-rod.T_mid\r\n007;0,3 m;49,3 °C\r\n;;\r\n\r\nB2;;50\r\n;;",
        "id\tu-rod.Lf\tu-rod.T_mid\n007\t0,3 m\t49,3 °C\nB2\t\t50\n",
        "sep=;\nMatricule;Lf;T_mid;Groupe\n007;0,3 m;49,3 °C;1\nB2;;50;2\n",
        "Concours, salle 2, 15 h\n\nCODE ;U-ROD.LF ;U Rod.T Mid\n007;0,3 m;49,3 °C\nB2;;50\nTotal;0,3;99\n",
        "id;u-rod;\n;Lf;T_mid\n007;0,3 m;49,3 °C\nB2;;50\n",
        "id;Lf;T_mid\n;m;\n007;0,3;49,3 °C\nB2;;50\n",
        "id;Lf (m);T_mid (1 pt)\n007;0,3;49,3 °C\nB2;;50\n",
        'id;Lf en m;T_mid\n="007";0,3;49,3 °C\nB2;;50\n',
        "id;Lf;T_mid\n007;0,3 m;49,3 °C\nT_mid;id\n50;B2\n",
        "id;étape;réponse\n007;u-rod.Lf;0,3 m\nB2;T_mid;50\n007;T_mid;49,3 °C\n",
        "id;problem;step;value;unit\n007;u-rod;Lf;0,3;m\n007;u-rod;T_mid;49,3;°C\nB2;u-rod;T_mid;50;\n",
        "```csv\nid;Lf;T_mid\n007;0,3 m;49,3 °C\n# late;;\nB2;;50\n```\n",
        "| id | Lf | T_mid |\n|---|---|---|\n| 007 | 0,3 m | 49,3 °C |\n| B2 | | 50 |\n",
    ],
)
@pytest.mark.parametrize("name", ["a.csv", "a.TXT"])
def test_each_form_gives_the_clean_answers(read_files, text, name):
    batch = read_files({name: text})
    assert (answers(batch), batch.rejected, batch.warnings) == (CLEAN, [], [])


def test_a_grid_keeps_its_lines_and_dialect():
    (grid,) = read_grids('id;note\r\n\r\n"A\r\n1";12,5\r\nZoé;3\r\n'.encode("cp1252"), "f")
    assert [(row.line, row.cells) for row in grid.rows] == [
        (1, ["id", "note"]),
        (3, ["A\n1", "12,5"]),
        (5, ["Zoé", "3"]),
    ]
    assert grid.dialect == Dialect("cp1252", ";", "\r\n")


def test_names_and_variants(read_files):
    (copy,) = read_files({"a.csv": "N°;Matricule;Nom;Prénom;Variante;Lf\n1;0042;بن علي;محمد;V0;0,3\n"}).copies
    assert (copy.id, copy.name, copy.variant) == ("0042", "بن علي محمد", 0)
    assert copy.source.endswith("a.csv:2")


@pytest.mark.parametrize(
    ("cell", "answer"),
    [
        ("0,00912", "0,00912 kW"),
        ("9,12.10^-3", "9,12.10^-3 kW"),
        ("9,12×10⁻³", "9,12×10⁻³ kW"),
        ("2 q_fin = 9.12E-3", "2 q_fin = 9.12E-3 kW"),
        ("9,12 W", "9,12 W"),
        ("2 q_fin", "2 q_fin"),
        ("q_fin * 2", "q_fin * 2"),
    ],
)
def test_a_header_unit_is_for_bare_numbers(read_files, cell, answer):
    assert answers(read_files({"a.csv": f"id;q_rod [kW]\nA;{cell}\n"})) == {"A": {"u-rod.q_rod": answer}}


def test_the_step_that_an_unknown_column_may_mean_is_not_blank(read_files):
    batch = read_files({"a.csv": "id;Lf;u-rod.T_mdi\nA;0,3;49\nB;0,3;\n"})
    assert [copy.doubts for copy in batch.copies] == [{"u-rod.T_mid": "uncertain-step"}, {}]
    (warning,) = batch.warnings
    assert 'Did you mean "u-rod.T_mid"?' in warning.message


@pytest.mark.parametrize("heading", ["Dernier résultat", ""])
def test_a_column_like_no_step_is_kept_for_the_marker(read_files, heading):
    batch = read_files({"a.csv": f"id;Lf;{heading}\nA;0,3;0,63\n"})
    assert batch.copies[0].loose[0].text.endswith(": 0,63")
    assert len(batch.warnings) == 1


@pytest.mark.parametrize("header", ["ID;U-ROD.LF;U-ROD.M;U-ROD.M", "id;lf;m;m", "id;Lf;M;M"])
def test_m_and_capital_m_are_not_guessed(read_files, header):
    batch = read_files({"a.csv": f"{header}\nA;0,3;7,56;4,66\n"})
    assert batch.copies[0].doubts == {"u-rod.m": "uncertain-step", "u-rod.M": "uncertain-step"}
    assert "could be u-rod.m or u-rod.M" in batch.warnings[0].message


def test_m_and_capital_m_are_told_apart(read_files):
    batch = read_files({"a.csv": "id;LF;M;m\nA;0,3;4,66;7,56\n"})
    assert answers(batch) == {"A": {"u-rod.Lf": "0,3", "u-rod.M": "4,66", "u-rod.m": "7,56"}}


@pytest.mark.parametrize("recase", [str.upper, str.lower, str.title, lambda step: step.partition(".")[2]])
@pytest.mark.parametrize("name", ["concours", "heat_transfer", "thermal_modelling"])
def test_headings_in_the_exams_order_are_told_apart(read_files, request, name, recase):
    exam = request.getfixturevalue(name)
    batch = read_files({"a.csv": f"id;{';'.join(map(recase, exam.steps))}\nX;{';'.join(exam.steps)}\n"}, exam)
    assert (answers(batch), batch.warnings) == ({"X": {step: step for step in exam.steps}}, [])


def test_a_short_id_of_two_problems_is_reported(read_files, heat_transfer):
    batch = read_files({"a.csv": "id;Re;h\nA;1e5;13\n"}, heat_transfer)
    assert set(batch.copies[0].doubts) == {"heated-cylinder.h", "flat-plate.h"}


@pytest.mark.parametrize(
    ("cell", "doubt"),
    [
        *(
            (date, "date-cell")
            for date in ("07/05/2021", "2021-05-07", "7-mai", "05-Jul", "juil-56", "07.05.2021")
        ),
        *((error, "error-cell") for error in ("#DIV/0!", "#NOM?", "#N/A", "Err:502", "####")),
        *((fine, None) for fine in ("0.6/2", "1.07.10", "3/10", "1/2/3")),
    ],
)
def test_dates_and_errors_saved_as_text(read_files, cell, doubt):
    batch = read_files({"a.csv": f"id;Lf\nA;{cell}\n"})
    assert (batch.copies[0].doubts.get("u-rod.Lf"), len(batch.warnings)) == (doubt, bool(doubt))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("X,0,0,3,49", "has 5 cells"),
        ("X,0,0,3,", "has 5 cells"),
        ('X,0,"0.3,49', "never closed"),
        (",0,0.3,49", "has no id"),
        ("X,7,0.3,49", 'unknown variant "7"'),
        ("X,B,0.3,49", 'unknown variant "B"'),
        ("2.01831E+11,0,0.3,49", "rounded the id"),
    ],
)
def test_a_bad_row_is_rejected_alone(read_files, row, cause):
    batch = read_files({"a.csv": f'id,variant,Lf,T_mid\nA,0,0.3,49\n{row}\nB,,"0,3",49\n'})
    assert list(answers(batch)) == ["A", "B"]
    (rejected,) = batch.rejected
    assert rejected.source.endswith("a.csv:3")
    assert cause in rejected.message


def test_copies_sorted_above_the_header_are_reported(read_files):
    batch = read_files({"a.csv": "Salle 2;;\nA1;0,3;49\nid;Lf;T_mid\nZ1;0,3;49\n"})
    assert (list(answers(batch)), [each.source[-2:] for each in batch.rejected]) == (["Z1"], [":2"])


def test_a_row_cut_short_is_not_blank(read_files):
    batch = read_files({"a.csv": "id,Lf,T_mid\nA,0.3,49\nB,0.3"})
    assert batch.copies[1].doubts == {"u-rod.T_mid": "uncertain-step"}


def test_a_long_table_with_two_answers_to_a_step(read_files):
    rows = "A;Lf;0,3\nA;Lf;0,6\nA;water_balances;q1 = 1\nA;water_balances;q2 = 2\n"
    (copy,) = read_files({"a.csv": f"id;step;answer\n{rows}"}).copies
    assert copy.doubts == {"u-rod.Lf": "conflict"}
    assert copy.answers["two-tanks.water_balances"] == "q1 = 1\nq2 = 2"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id;Lf\n", "holds no copies"),
        ("id;Nom;Groupe\nA;x;1\n", "no column that names a step"),
        ("007;0,3\n008;0,4\n", "no header"),
        ("Lf;T_mid\n0,3;49\n0,3;50\n", 'no "id" column'),
        ("id;Q1;Q2;Q3;Q4\nA;1;2;3;4\n", "--columns"),
        ("id;Lf\n" + "A;1\n" * 300_001, "more rows than the limit"),
    ],
    ids=range(6),
)
def test_a_table_that_gives_no_copies_says_why(read_files, text, cause):
    batch = read_files({"a.csv": text})
    assert not batch.copies
    assert cause in batch.rejected[0].message


MOODLE = (
    "\ufeffNom de famille,Prénom,Numéro d'identification,Adresse de courriel,État,Commencé le,Terminé,"
    '"Temps utilisé","Note/20,00",Question 1,Réponse 1,Réponse correcte 1,Réponse 2\n'
    'Candidat,12,0012,a@example.org,Terminé,27 mars 2021 15:00,-,1 heure,"0,00",Lf ?,30,"0,3",-\n'
    'Candidat,13,,b@example.org,Terminé,27 mars 2021 15:00,-,1 heure,"0,00",Lf ?,\'-,"0,3",49\n'
)


def test_moodle_responses_need_a_map(read_files, tmp_path):
    assert "--columns-of" in read_files({"a.csv": MOODLE}).rejected[0].message
    (tmp_path / "map.yaml").write_text("columns:\n  Réponse 1: u-rod.Lf (cm)\n  réponse 2: T_mid\n", "utf-8")
    batch = read_files({"a.csv": MOODLE}, columns=tmp_path / "map.yaml")
    assert answers(batch) == {"0012": {"u-rod.Lf": "30 cm"}, "b@example.org": {"u-rod.T_mid": "49"}}
    assert not batch.warnings


def test_a_map_with_an_unknown_step_stops_the_run(read_files, tmp_path):
    (tmp_path / "map.yaml").write_text("columns:\n  Réponse 1: u-rod.Tmdi\n", "utf-8")
    with pytest.raises(GraderError, match=r'map.yaml:2: .*Did you mean "u-rod.T_mid"'):
        read_files({"a.csv": MOODLE}, columns=tmp_path / "map.yaml")


def test_a_form_whose_titles_name_the_steps_needs_no_map(read_files, concours):
    question = concours.paper().exercises["u-rod"].fill(concours.steps["u-rod.Lf"].ask, "fr")
    batch = read_files(
        {"a.csv": f'Horodateur,Code,"{question}",T_mid : au milieu (°C)\n27/03/2021,A,0.3,49\n'}
    )
    assert (answers(batch), batch.warnings) == ({"A": {"u-rod.Lf": "0.3", "u-rod.T_mid": "49 °C"}}, [])


@pytest.mark.parametrize(
    "text",
    [
        "ID;Heure de début;Matricule;Lf;Points - Lf\n1;5/3/24 10:00;007;0,3;1\n",
        "Horodateur;Votre matricule;Lf;Lf [Score]\n5/3/24 10:00;007;0,3;-- / 1\n",
    ],
)
def test_a_forms_own_columns_are_neither_ids_nor_answers(read_files, text):
    batch = read_files({"form.csv": text})
    assert (answers(batch), batch.warnings) == ({"007": {"u-rod.Lf": "0,3"}}, [])


@pytest.mark.parametrize(
    ("row", "ids"),
    [("Total;0;0,6;98,4", ["A"]), ("Moyenne;0;#DIV/0!;49,2", ["A"]), ("Mean;0;0,3 m;49,2", ["A", "Mean"])],
)
def test_a_row_of_totals_may_add_up_the_variants(read_files, row, ids):
    batch = read_files({"a.csv": f"id;variant;Lf;T_mid\nA;0;0,3;49,2\n{row}\n"})
    assert ([copy.id for copy in batch.copies], len(batch.skipped)) == (ids, 2 - len(ids))
