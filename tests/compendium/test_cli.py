import json
from dataclasses import fields

import pytest

import structopt as so
from structopt.compendium.cli import main
from structopt.compendium.results import read_results


def stored(root):
    files = (p for folder in ("notebooks", "data") for p in (root / folder).rglob("*"))
    return {path: path.read_bytes() for path in files if path.is_file()}


@pytest.mark.parametrize(
    "arguments, words",
    [
        ("-p scael 2", "Did you mean 'scale'? Known: count, fail, scale."),
        ("-p count 0", "count must be at least 1"),
        ("-p count 2.5", "count must be a whole number"),
        ("-p scale much", "scale must be a number"),
        ("-p fail maybe", "true or false"),
        ("-p scale 2 --out .", "must not replace"),
        ("--jobs 0", "jobs must be at least 1"),
        ("papre", "Did you mean 'paper'"),
    ],
)
def test_reproduce_refuses_bad_input(tiny, capsys, arguments, words):
    assert main(["reproduce", *arguments.split()]) == 2
    assert words in capsys.readouterr().err


def test_changed_parameters_arrive_typed_and_go_to_their_own_folder(tiny):
    before = stored(tiny)
    assert main("reproduce tiny -p scale 1e-3 -p fail false".split()) == 0
    assert stored(tiny) == before
    (folder,) = (tiny / "runs").iterdir()
    (run,) = read_results(folder, "runs")
    assert json.loads(run["parameters"]) == {"scale": 0.001, "count": 2, "fail": False}
    assert "fixed: 0.1" in (folder / "notebooks/paper/tiny.ipynb").read_text()


def test_a_failing_notebook_leaves_the_stored_results_as_they_were(tiny, capsys):
    source = tiny / "notebooks/paper/tiny.py"
    source.with_stem("unsound").write_text("# %%\nraise RuntimeError('it broke')\n")
    source.write_text(source.read_text().replace("100", "200"))
    before = stored(tiny)
    assert main(["reproduce", "paper"]) == 1
    assert "it broke" in capsys.readouterr().err
    assert stored(tiny) == before


def test_solve_prints_the_fields_of_the_result(capsys):
    assert main("solve welded_beam --method emam --seed 3 --max-analyses 60 --json".split()) == 0
    printed = json.loads(capsys.readouterr().out)
    result = so.minimize(so.problems.get("welded_beam"), "emam", seed=3, max_analyses=60)
    assert list(printed) == [field.name for field in fields(result)]
    assert printed["x"] == result.x.tolist()


def test_list_names_everything(capsys):
    assert main(["list"]) == 0
    listing = capsys.readouterr().out
    for words in ["dong2021/spring", "seeds=10", *so.problems.names(), *so.methods.names()]:
        assert words in listing
