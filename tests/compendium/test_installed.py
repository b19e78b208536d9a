"""The wheel works away from the checkout, and is never written into."""

import os
import subprocess
import sys
import zipfile

from structopt.compendium.book import SOURCES
from structopt.compendium.cli import main
from structopt.compendium.results import read_results
from structopt.core.files import SHIPPED


def files(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if path.is_file()}


def test_the_wheel_carries_the_compendium(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", str(tmp_path)]
    subprocess.run(build, cwd=SHIPPED, check=True, capture_output=True)
    site, work = tmp_path / "site packages", tmp_path / "thèse de Zoë"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    work.mkdir()
    before = files(site)
    settings = os.environ | {"PYTHONPATH": str(site), "PYTHONDONTWRITEBYTECODE": "1"}
    for arguments in (["reproduce", "dong2021/welded_beam", "-p", "seeds", "1"], ["init", "copy"]):
        command = [sys.executable, "-m", "structopt", *arguments]
        subprocess.run(command, cwd=work, env=settings, check=True, capture_output=True)
    (out,) = (work / "runs").iterdir()
    assert {row["item"] for row in read_results(out, "scoreboard")} == {"table_7", "table_8"}
    assert read_results(work / "copy", "claims") == read_results(SHIPPED, "claims")
    assert all((work / "copy" / name).exists() for name in SOURCES)  # all that the book needs
    assert {path.name.split("-")[0] for path in site.iterdir()} == {"structopt"}
    assert files(site) == before


def test_init_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "_toc.yml").write_text("mine")
    assert main(["init", str(tmp_path)]) == 2
    assert "already holds _toc.yml" in capsys.readouterr().err
    assert [path.read_text() for path in files(tmp_path)] == ["mine"]
