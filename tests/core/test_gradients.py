"""A problem's own gradient: its contract, its count, its checks, and what a wrong one can do."""

import numpy as np
import pytest
from scipy import sparse

import structopt as so

USERS = pytest.mark.parametrize("method", ["auto", "slsqp", "mma"])
FORCES = np.array([4.0, 9.0, 1.0])
LEAST = np.sqrt(FORCES).sum() ** 2 / 3  # the least Σ x under Σ F / x <= 3


class Bars:
    """Three bars in series. It insists that a gradient follows the analysis of its design."""

    def __init__(self, spoil=lambda df, dg: (df, dg), stop_at=None):
        self.spoil, self.stop_at, self.analyses, self.gradients = spoil, stop_at, 0, 0

    def analyse(self, x):
        if self.analyses == self.stop_at:
            raise KeyboardInterrupt
        self.latest, self.analyses = x.copy(), self.analyses + 1
        return x.sum(), [FORCES @ (1 / x) / 3 - 1, x[0] / 50 - 1]

    def gradient(self, x):
        assert np.array_equal(x, self.latest)
        self.gradients += 1
        return self.spoil(np.ones(3), np.array([-FORCES / x**2 / 3, [0.02, 0, 0]]))

    def problem(self, variable=None):
        variables = [variable or so.Real(0.5, 20, name) for name in "abc"]
        names = ["stretch", "size"]
        return so.Problem(self.analyse, variables, gradient=self.gradient, constraint_names=names)


@USERS
@pytest.mark.parametrize("seed", range(3))
def test_gradients_are_counted_apart_and_save_the_differences(method, seed):
    bars = Bars()
    result = so.minimize(bars.problem(), method, seed=seed, max_analyses=25)
    assert (result.n_analyses, result.n_gradients) == (bars.analyses, bars.gradients)
    assert result.n_gradients >= 5
    assert result.feasible and result.objective == pytest.approx(LEAST, rel=1e-3)


def test_other_methods_and_differences_on_request_leave_the_gradient_alone():
    assert so.minimize(Bars().problem(), "slsqp", gradients="differences").n_gradients == 0
    assert so.minimize(Bars().problem(), "emam", max_analyses=30).n_gradients == 0


def test_a_gradient_of_an_earlier_design_costs_its_analysis_again():
    class Back(so.Method):
        def search(self, run):
            first, second = run.sample(2)
            run.analyse(first), run.analyse(second), run.gradient(second), run.gradient(first)

    result = so.minimize(Bars().problem(), Back())
    assert (result.n_analyses, result.n_gradients) == (3, 2)


@pytest.mark.parametrize("variable", [so.Choice(np.arange(1, 20, 0.7)), so.Integer(1, 20)])
def test_auto_uses_gradients_for_listed_numbers(variable):
    result = so.minimize(Bars().problem(variable), max_analyses=15)
    values = np.array(getattr(variable, "values", range(1, 21)), float)
    designs = np.stack(np.meshgrid(values, values, values), -1).reshape(-1, 3)
    least = designs.sum(axis=1)[(FORCES / designs).sum(axis=1) <= 3 + 1e-9].min()
    assert result.n_gradients and result.objective == pytest.approx(least)


@USERS
@pytest.mark.parametrize(
    "spoil, words",
    [
        (lambda df, dg: (df, dg.T), r"\(3,\) and \(2, 3\), not \(3,\) and \(3, 2\).*transpose"),
        (lambda df, dg: (df[:2], dg), r"not \(2,\) and \(2, 3\)"),
        (lambda df, dg: (df, dg[0]), r"not \(3,\) and \(3,\)"),
        (lambda df, dg: df, r"must return \(df, dg\)"),
        (lambda df, dg: None, "it returned None"),
    ],
)
def test_a_wrong_shape_is_named(method, spoil, words):
    with pytest.raises((ValueError, TypeError), match=words):
        so.minimize(Bars(spoil).problem(), method)


def test_sparse_rows_and_a_lone_objective_are_read():
    assert so.check_gradient(Bars(lambda df, dg: (df, sparse.csr_array(dg))).problem()) < 1e-6
    for answer in (lambda x: 2 * x, lambda x: (2 * x, []), lambda x: (2 * x, None)):
        bowl = so.Problem(lambda x: x @ x, [so.Real(-1, 2)] * 2, gradient=answer)
        assert so.minimize(bowl, max_analyses=15).objective < 1e-8


@USERS
@pytest.mark.parametrize("factor", [-1, 0, 0.01, 100])
def test_a_wrong_gradient_never_makes_a_design_feasible(method, factor):
    problem = Bars(lambda df, dg: (df, factor * dg)).problem()
    for start in ([1, 1, 1], [9, 9, 9]):
        result = so.minimize(problem, method, start=start, max_analyses=30)
        assert result.feasible == (FORCES @ (1 / result.x) / 3 - 1 <= 1e-6)
        assert result.objective == result.x.sum()


@USERS
def test_differences_stand_in_for_a_gradient_that_is_not_finite(method):
    with pytest.warns(UserWarning, match="not finite"):
        result = so.minimize(
            Bars(lambda df, dg: (df, dg * np.nan)).problem(), method, max_analyses=150
        )
    assert result.feasible and result.objective == pytest.approx(LEAST, rel=1e-3)


@pytest.mark.parametrize("row, column", list(np.ndindex(3, 3)))
def test_the_check_names_the_one_wrong_entry(row, column):
    def spoil(df, dg):
        entries = df if row == 0 else dg[row - 1]
        entries[column] = entries[column] * 1.002 or 1e-3
        return df, dg

    entry = rf"dg\[{row - 1}, {column}\]" if row else rf"df\[{column}\]"
    words = (
        rf"1 of its 9.*\n  {entry}, {['the objective', 'stretch', 'size'][row]} by {'abc'[column]}"
    )
    with pytest.raises(ValueError, match=words):
        so.check_gradient(Bars(spoil).problem())


def test_the_check_passes_a_kink_a_list_and_names():
    variables = [so.Real(-1, 1), so.Choice([1, 2, 4]), so.Choice(["oak", "pine"])]
    problem = so.Problem(
        lambda x: abs(x[0]) + x[1] ** 3, variables, gradient=lambda x: [0, 3 * x[1] ** 2, 0]
    )
    assert so.check_gradient(problem, [0, 2, "oak"]) == 0
    with pytest.raises(ValueError, match="pass gradient="):
        so.check_gradient(so.problems.get("spring"))


@USERS
def test_a_stored_run_goes_on_without_repeating_its_analyses_or_gradients(method, tmp_path):
    whole, bars = so.minimize(Bars().problem(), method, max_analyses=10), Bars(stop_at=7)
    with pytest.raises(KeyboardInterrupt):
        so.minimize(bars.problem(), method, max_analyses=10, store=tmp_path)
    bars.stop_at = None
    resumed = so.minimize(bars.problem(), method, max_analyses=10, store=tmp_path)
    assert resumed.history.tobytes() == whole.history.tobytes()
    assert bars.analyses <= whole.n_analyses + 2 and bars.gradients == whole.n_gradients


def test_a_store_forgets_a_gradient_that_has_been_mended(tmp_path):
    def solved(gradient):
        tie = so.Problem(lambda x: (x[0], [4 / x[0] - 1]), [so.Real(1, 9)], gradient=gradient)
        return so.minimize(tie, "mma", store=tmp_path, max_analyses=20).objective

    assert solved(lambda x: ([-1], [4 / x**2])) != pytest.approx(4, rel=0.01)
    assert solved(lambda x: ([1], [-4 / x**2])) == pytest.approx(4)


def test_a_store_forgets_a_gradient_whose_data_have_been_mended(tmp_path):
    def gradient(x):
        return [signs[0]], [-4 * signs[0] / x**2]

    signs = [-1]
    tie = so.Problem(lambda x: (x[0], [4 / x[0] - 1]), [so.Real(1, 9)], gradient=gradient)
    so.minimize(tie, "mma", store=tmp_path, max_analyses=20)
    signs[0] = 1
    with pytest.warns(UserWarning, match="differs in .*signs"):
        assert so.minimize(tie, "mma", store=tmp_path, max_analyses=20).objective == pytest.approx(
            4
        )


def test_workers_change_nothing():
    runs = [so.minimize(Bars().problem(), max_analyses=60, jobs=jobs) for jobs in (1, 2)]
    assert runs[0].history.tobytes() == runs[1].history.tobytes()


def test_a_subclass_keeps_a_gradient_method_of_its_own():
    class Mine(so.Problem):
        def gradient(self):
            return "mine"

    problem = Mine(lambda x: x[0] ** 2, [so.Real(-1, 1)])
    assert (so.minimize(problem, "slsqp").n_gradients, problem.gradient()) == (0, "mine")
