"""The verdict on a claim, from its tests or its readings."""

import numpy as np
import pytest

from structopt.report import Estimate, Reading, claims, papers


@pytest.mark.parametrize(
    "tests, verdict",
    [
        ([True], "holds"),
        ([True, True], "holds"),
        ([True, False], "partly"),
        ([False, False, True], "partly"),
        ([False, False], "fails"),
        (np.array([True, False]), "partly"),
        ([True, None], "partly"),
        ([False, None], "inconclusive"),
        ([None], "inconclusive"),
        (None, "untestable"),
    ],
)
def test_a_claim_holds_only_if_all_its_tests_pass(tests, verdict, monkeypatch):
    shown = {}
    monkeypatch.setattr(papers, "emit", lambda data, **content: shown.update(data | content))
    once = None if tests is None else iter(tests)  # notebooks may pass a generator
    papers.Paper("dong2021").claim("It is faster.", "By a third.", once)
    assert shown["claims"][0][:4] == ["dong2021", "It is faster.", "By a third.", verdict]
    claimed, found = shown["text/markdown"].split("\n>\n")
    assert claimed == "> **The paper claims**: *It is faster.*"
    assert found == f"> **We find {claims.FINDINGS[verdict]}.** By a third."


def test_a_claim_without_tests_does_not_hold_by_default():
    with pytest.raises(ValueError, match="at least one test"):
        papers.Paper("dong2021").claim("It is faster.", "By a third.", [])


def test_a_claim_belongs_to_a_known_paper():
    with pytest.raises(ValueError, match="Did you mean 'dong2021'"):
        papers.Paper("dong2012")


OUTCOME = Estimate(0.5, 0.1, 0.25, 0.75)


def read(*roles_and_tests):
    return [Reading(f"r{i}", "ours", OUTCOME, [t], r) for i, (r, t) in enumerate(roles_and_tests)]


@pytest.mark.parametrize(
    "readings, verdict",
    [
        (read(("literal", True), ("allowed", False)), "holds"),
        (read(("literal", False), ("allowed", True)), "partly"),
        (read(("literal", True), ("literal", False)), "partly"),
        (read(("literal", False), ("allowed", None)), "partly"),
        (read(("literal", False), ("allowed", False)), "fails"),
        (read(("literal", None), ("allowed", None)), "inconclusive"),
        (read(("literal", False), ("variant", True)), "fails"),
    ],
)
def test_a_claim_holds_only_literally_and_fails_only_however_it_is_read(readings, verdict):
    assert claims.verdict_over(readings) == verdict


def test_every_reading_is_recorded_even_one_that_fails(monkeypatch):
    shown = {}
    monkeypatch.setattr(papers, "emit", lambda data, **content: shown.update(content))
    papers.Paper("dong2021").claim("C.", "E.", read(("literal", True), ("variant", False)))
    assert shown["readings"] == [
        ["dong2021", "C.", "r0 (literal)", "ours", "0.5", "0.25", "0.75", "holds"],
        ["dong2021", "C.", "r1 (our variant)", "ours", "0.5", "0.25", "0.75", "fails"],
    ]


def test_readings_need_a_literal_one_a_known_basis_and_no_loose_tests():
    with pytest.raises(ValueError, match="closest to the paper"):
        claims.verdict_over(read(("allowed", True)))
    with pytest.raises(ValueError, match="Unknown basis"):
        Reading("r", "guessed", OUTCOME, [True])
    with pytest.raises(TypeError, match="not both"):
        papers.Paper("dong2021").claim("C.", "E.", [True, *read(("literal", True))])


@pytest.mark.parametrize(
    "bar, below, above", [(1, True, False), (0, False, True), (0.4, None, None), (0.75, None, None)]
)
def test_an_interval_decides_only_if_it_clears_the_bar(bar, below, above):
    assert (OUTCOME.below(bar), OUTCOME.above(bar)) == (below, above)
