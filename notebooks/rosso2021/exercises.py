# %% [markdown]
# # Exercises
#
# The lab runs from a hand calculation, through the heart of the method, to a small research question.

# %%
import numpy as np
from sklearn.svm import SVC

import structopt as so
from structopt import report

report.setup()
himmelblau = so.problems.get("himmelblau")

# %% [markdown]
# ```{exercise} How large may ψE be?
# :label: rosso2021-by-hand
#
# The {doc}`beam <beam>` has the width $d_1$ and the depth $d_2$, both over its span. Its load is $\psi_\sigma$ when
# measured against the allowable stress, and $\psi_E$ against Young's modulus. If only stresses count, every section with
# the area $d_1 d_2 = \frac{3\sqrt3}{4}\psi_\sigma$ is optimal, from $d_2 = 1$ down to $d_2 = 1/\sqrt3$. We call these
# sections the *front*. The deflection limit adds $\frac{625}{16}\psi_E \le d_1 d_2^3$.
#
# Take $\psi_\sigma = 0.2$. By hand, find the largest $\psi_E$ that leaves the whole front feasible. Then find the largest that
# leaves the optimal area unchanged. What happens to the front between the two? You can test a section with
# `so.problems.get("supported_beam", psi_sigma=..., psi_e=...).evaluate([d1, d2])`.
# ```

# %% [markdown]
# ```{solution-start} rosso2021-by-hand
# :class: dropdown
# ```
#
# On the front $d_1 d_2^3 = 0.2598\,d_2^2$, so the shallow end fails first, at
# $\psi_E = \frac{16}{625} \cdot 0.2598 / 3$. The front then shortens until only the deep end is left, at
# three times that value. The paper's Table 4 alone would allow either, but its Eq. 15 needs the whole front.


# %% tags=["answer"]
def largest_psi_e():
    """Return two values of ψE: the largest for the whole front, and the largest for its area."""
    psi_sigma = 0.2
    area = 3 * np.sqrt(3) / 4 * psi_sigma
    return 16 / 625 * area / 3, 16 / 625 * area


# %% tags=["remove-input"]
area, rows = 3 * 3**0.5 / 4 * 0.2, {}
ends = {"the whole front": 3**-0.5, "its deep end": 1.0}
for (name, depth), psi_e in zip(ends.items(), largest_psi_e(), strict=True):
    end = so.problems.get("supported_beam", psi_e=psi_e).evaluate([area / depth, depth])
    rows[name] = {"largest ψE": psi_e, "deflection over its limit": end.constraints[2] + 1}
report.show("What the deflection limit leaves", rows, ".4g")

# %% tags=["check", "remove-cell"]
from structopt import lab


@lab.check(points=2, prose=1, vary={("psi_sigma = #",): [0.2, 0.15, 0.25, 0.12, 0.3, 0.18]})
def _():
    psi_sigma = 0.2
    (whole, one), deep = largest_psi_e(), 12 * 3**0.5 / 625 * psi_sigma
    mistakes = {
        "Which end of the front is the first to deflect too much?": deep,
        "On the front the width changes with the depth.": deep / 3**1.5,
    }
    lab.expect(whole, deep / 3, "Write d1 d2³ along the front in terms of d2 alone.", mistakes)
    lab.expect(one, deep, "The area stays optimal as long as one section of the front is feasible.")


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Two tubes of one area
# :label: rosso2021-tubes
#
# The inner diagonals of the {doc}`Warren truss <warren_truss>` need an area of 1997 mm². The paper takes a square tube
# 130 mm wide with a wall of 4 mm. A tube of 105 by 5 mm would have enough area too. By hand, find the second moment of area of
# each, with sharp corners.
#
# The paper's best industrial design is `[95, 105, 130, 110, 4, 26, 4, 19, 410, 4145]`, where the third and seventh numbers are
# this tube's width and wall. Evaluate `so.problems.get("warren_truss")` with the narrower tube in its place, and find the
# largest utilisation, $1 + g$. The problem's `constraint_names` say which check that is. Why does the wider tube pass
# it? And why not go on to 170 by 3 mm?
# ```

# %% [markdown]
# ```{solution-start} rosso2021-tubes
# :class: dropdown
# ```
#
# A thin tube of area $A$, width $B$ and wall $s$ has $I \approx A (B - s)^2 / 6$. So the wider one is 1.6 times as stiff, and the long
# diagonals near mid-span need that against buckling. At 3 mm the wall is below its bound, and so thin that
# the tube is of class 4 in Eurocode 3: its walls buckle locally, and only part of its area counts in compression.


# %% tags=["answer"]
def two_tubes():
    """Return I of the paper's tube and of the narrower one, in cm⁴, and the largest utilisation."""
    B, s = 105, 5
    design = [95, 105, B, 110, 4, 26, s, 19, 410, 4145]
    g = so.problems.get("warren_truss").evaluate(design).constraints
    return (130**4 - 122**4) / 12e4, (B**4 - (B - 2 * s) ** 4) / 12e4, 1 + g.max()


# %% tags=["remove-input"]
from structopt.problems.warren import tubes

truss, rows = so.problems.get("warren_truss"), {}
for width, wall in [(105, 5), (130, 4), (170, 3)]:
    x = np.array([95, 105, width, 110, 4, 26, wall, 19, 410, 4145.0])
    ratios = dict(zip(truss.constraint_names, truss.evaluate(x).constraints + 1, strict=True))
    rows[f"{width} by {wall}"] = {
        "I, cm⁴": tubes(x).inertia[2] / 1e4,
        "class": tubes(x).section_class[2],
    } | {check: ratios[f"{check} in the inner diagonals"] for check in ("tension", "buckling")}
report.show("Three tubes for the inner diagonals, with their utilisations", rows, ".4g")

# %% tags=["remove-cell"]
narrow, wide, thin = rows.values()
report.headline(
    "the wider one is 1.6 times as stiff, and the long diagonals near mid-span need that against buckling",
    round(wide["I, cm⁴"] / narrow["I, cm⁴"], 1) == 1.6,
    wide["buckling"] < 1 < narrow["buckling"],
    np.allclose(two_tubes(), [wide["I, cm⁴"], narrow["I, cm⁴"], narrow["buckling"]]),
)
report.headline("the tube is of class 4", thin["class"] == 4)


# %% tags=["check", "remove-cell"]
@lab.check(
    points=2,
    prose=2,
    vary={("of #1 by #2 mm", "B, s = #1, #2"): [(105, 5), (90, 6), (80, 7), (100, 5.5), (72, 8)]},
)
def _():
    B, s = 105, 5
    *inertias, utilisation = two_tubes()
    widths, walls = np.array([130, B]), np.array([4, s])
    right = (widths**4 - (widths - 2 * walls) ** 4) / 12e4
    mistakes = {
        "Give I in cm⁴.": 1e4 * right,
        "The hole is narrower than the tube by two walls.": (widths**4 - (widths - walls) ** 4)
        / 12e4,
        "The paper's tube comes first.": right[::-1],
    }
    lab.expect(
        inertias, right, "Take I of the hole from I of the full square.", mistakes, rtol=0.015
    )
    design = [95, 105, B, 110, 4, 26, s, 19, 410, 4145]
    g = so.problems.get("warren_truss").evaluate(design).constraints.max()
    hint = "Change both the third and the seventh number, and take the largest constraint."
    lab.expect(utilisation, 1 + g, hint, {"A utilisation is 1 + g.": g})


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Write the swarm's move
# :label: rosso2021-move
#
# The cell below is a plain version of {doc}`the method <method>`, with fixed settings and no relaxation. It scales each
# variable to run from 0 to 1. In each generation it analyses the particles, and trains a classifier to tell feasible designs
# from infeasible ones. Write the two functions that move the particles.
#
# 1. `velocity` returns $w\,v + 2\,r_1 (p - x) + 2\,r_2 (q - x)$, component by component. Here $x$ is a particle's position,
#    $v$ its velocity, $p$ its personal best and $q$ the global best. Take the inertia $w = 0.6$, and clip
#    each component of the result to $\pm 0.25$.
# 2. `step_inside` keeps a particle on the feasible side of the decision boundary. It tries the position $x + v$, clipped to
#    the unit box. While the classifier rejects that, it halves $v$ and tries again. If 13 tries fail, the particle stays at $x$.
#
# Both should agree with the package. Then run `swarm(himmelblau, velocity, step_inside)`, with `classify=True` and
# `classify=False`, for a few seeds. What does the classifier change, and what does it not save?
# ```


# %%
def swarm(problem, velocity, step_inside, classify=True, particles=20, generations=25, seed=0):
    """Return the lowest feasible objective, and the share of the analyses that were feasible."""
    rng = np.random.default_rng(seed)
    x = rng.random((particles, len(problem.variables)))
    v, own, f_own = np.zeros_like(x), x.copy(), np.full(particles, np.inf)
    seen, labels = [], []
    for _ in range(generations):
        for i in range(particles):
            found = problem.evaluate(problem.from_unit(x[i]))
            seen.append(x[i].copy())
            labels.append(found.feasible)
            if found.feasible and found.objective < f_own[i]:
                own[i], f_own[i] = x[i], found.objective
        v = velocity(x, v, own, own[f_own.argmin()], *rng.random((2, *x.shape)))
        if classify and 0 < sum(labels) < len(labels):
            svm = SVC(C=100, gamma=12 / x.shape[1]).fit(seen, labels)
            for i in range(particles):
                if not svm.predict([x[i]])[0]:  # restart at a design known to be feasible
                    x[i] = seen[rng.choice(np.flatnonzero(labels))]
                x[i], v[i] = step_inside(x[i], v[i], lambda at, svm=svm: svm.predict([at])[0])
        else:
            x = np.clip(x + v, 0, 1)
    return f_own.min(), np.mean(labels)


# %% [markdown]
# ```{solution-start} rosso2021-move
# :class: dropdown
# ```
#
# With the classifier, a larger share of the analyses is spent on feasible designs. But it saves no analysis, for
# every particle is analysed wherever it lands.


# %% tags=["answer"]
def velocity(x, v, own, leader, r1, r2):
    """Return the new velocities, with a row for each particle and a column for each variable.

    `leader`, the swarm's best position, is one such row. All else has the shape of the result.
    """
    w = 0.6
    limit = 0.25
    return np.clip(w * v + 2 * r1 * (own - x) + 2 * r2 * (leader - x), -limit, limit)


def step_inside(x, v, accepts):
    """Return one particle's new position and velocity, each of shape (n_variables,).

    `accepts(position)` is True on the feasible side. The velocity is halved after each rejection.
    """
    for _ in range(13):
        landing = np.clip(x + v, 0, 1)
        if accepts(landing):
            return landing, v
        v = v / 2
    return x, v


# %%
rows = {}
for name, classify in {"with the classifier": True, "without": False}.items():
    runs = np.array([swarm(himmelblau, velocity, step_inside, classify, seed=s) for s in range(8)])
    rows[name] = {
        "above the optimum": report.estimate(runs[:, 0] + 30665.539),
        "feasible, %": report.estimate(100 * runs[:, 1]),
    }
report.show("Medians of eight runs of 500 analyses, with 95 % intervals", rows, ".1f")

# %% tags=["remove-cell"]
guided, free = (row["feasible, %"] for row in rows.values())
report.headline(
    "a larger share of the analyses is spent on feasible designs", guided.low > free.high
)


# %% tags=["check", "remove-cell"]
@lab.check(
    points=4,
    prose=2,
    vary={("w = #",): [0.6, 0.5, 0.7, 0.4, 0.8], ("pm #", "limit = #"): [0.25, 0.2, 0.3, 0.15]},
)
def _():
    from types import SimpleNamespace

    from structopt.methods.pso_svm import move_by_bisection
    from structopt.methods.swarm import Swarm

    w = 0.6
    limit = 0.25
    x, v, own, leader = np.random.default_rng(1).random((4, 30, 2))
    v, leader = v - 0.5, leader[0]
    r1, r2 = np.random.default_rng(0).random((2, 30, 2))

    def package(v):
        problem = so.Problem(sum, [so.Real(0, 1)] * 2)
        flock = Swarm(SimpleNamespace(rng=np.random.default_rng(0), problem=problem), x.copy())
        flock.velocities, flock.best_positions = v.copy(), own
        return flock

    hint = "velocity: with no pull, only the inertia acts. Check w."
    lab.expect(velocity(x, v / 10, own, leader, 0 * r1, 0 * r2), w * v / 10, hint)
    flock = package(v)
    flock.accelerate(w, 2, 2, limit, leader=leader)
    found = velocity(x.copy(), v.copy(), own, leader, r1, r2)
    lab.expect([np.min(found), np.max(found)], [-limit, limit], "velocity: check the clipping.")
    hint = "velocity: r1 goes with the personal best and r2 with the leader, each times 2."
    lab.expect(found, flock.velocities, hint)

    def accepts(at):
        return np.linalg.norm(at - 0.3, axis=-1) < 0.45

    flock = package(2 * v)
    move_by_bisection(flock, accepts)
    for i in range(30):
        position, speed = step_inside(x[i].copy(), 2 * v[i], accepts)
        assert 0 <= min(position) and max(position) <= 1, "step_inside: stay in the unit box."
        stays = np.array_equal(flock.positions[i], x[i])
        hint = "if all tries fail, stay at x." if stays else "take the first accepted position."
        lab.expect(position, flock.positions[i], f"step_inside: {hint}", rtol=1e-9)
        hint = "step_inside: return the velocity as halved, but not clipped."
        lab.expect(speed, flock.velocities[i], hint, atol=1e-3)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} When is a classifier worth having?
# :label: rosso2021-crashes
#
# A classifier needs only a yes or a no, whereas a penalty needs to know how badly a constraint is violated. So
# suppose that the analysis is a black box that just crashes on an infeasible design, and that a crash is a nuisance in itself.
# Build a `so.Problem` with the `variables` of `himmelblau`, whose `analyse(x)` returns the objective and the constraints. Your
# analysis raises `so.AnalysisError` if any constraint exceeds 0, and otherwise returns the objective alone.
#
# Run `so.run_seeds(problem, method, 8, max_analyses=1500, particles=50)` for `"pso_svm"` and `"pso"`. Compare the
# columns `n_failed` and `objective`. Does the paper's relaxation of the constraints still do anything?
#
# Without numba, as in a browser, the package's classifier trains too slowly for this. There, compare your own `swarm` with and
# without its classifier instead.
# ```

# %% [markdown]
# ```{solution-start} rosso2021-crashes
# :class: dropdown
# ```
#
# The classifier halves the crashes, and the swarm ends no further from the optimum. This is where a classifier belongs: where
# the analysis gives no measure of the violation. Relaxation does nothing here, since it needs the values
# of the constraints, and a crash returns none.


# %% tags=["answer"]
def fragile():
    """Return the problem whose analysis crashes, as a so.Problem with no constraints."""

    def analyse(x):
        objective, constraints = himmelblau.analyse(x)
        if constraints.max() > 0:
            raise so.AnalysisError("The analysis crashed.")
        return objective

    return so.Problem(analyse, himmelblau.variables)


# %%
rows = {}
for name, method in {"PSO-SVM": "pso_svm", "plain swarm": "pso"}.items():
    runs = so.run_seeds(fragile(), method, 8, max_analyses=1500, particles=50)
    rows[name] = {
        "crashes": report.estimate(runs["n_failed"]),
        "above the optimum": report.estimate(runs["objective"] + 30665.539),
    }
report.show("Medians when infeasible designs crash", rows, ".1f")

# %% tags=["remove-cell"]
guided, free = rows.values()
report.headline(
    "The classifier halves the crashes, and the swarm ends no further from the optimum.",
    0.4 < guided["crashes"].value / free["crashes"].value < 0.6,
    guided["above the optimum"].value <= free["above the optimum"].value,
)


# %% tags=["check", "remove-cell"]
@lab.check(points=2, prose=3, vary={("exceeds #", "max() > #"): [0, 0.02, 0.05, 0.1, 0.03]})
def _():
    built = fragile()
    assert isinstance(built, so.Problem), "Return the problem, not its analysis."
    for x in himmelblau.from_unit(np.random.default_rng(0).random((500, 5))):
        objective, constraints = himmelblau.analyse(x)
        try:
            built.analyse(x)
        except so.AnalysisError:
            assert constraints.max() > 0, "It crashes on a design that is within the stated limit."
        else:
            assert not constraints.max() > 0, "It survives a design that should crash it."
            found = built.evaluate(x)
            assert not found.constraints.size, "Return the objective alone, without constraints."
            lab.expect(
                found.objective, objective, "The objective is that of himmelblau.", rtol=1e-9
            )


# %% [markdown]
# ```{solution-end}
# ```
