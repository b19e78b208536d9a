# ---
# jupyter:
#   quick:
#     seeds: 2
# ---

# %% [markdown]
# # Exercises
#
# The lab runs from a hand calculation, through the heart of the method, to a small research question.

# %% tags=["parameters"]
seeds = 10

# %%
import numpy as np

import structopt as so
from structopt import report

report.setup()

# %% [markdown]
# ```{exercise} The shank by hand
# :label: papadrakakis1998-by-hand
#
# We model half of the {doc}`connecting rod <problems>`, which is 1 mm thick. The pin presses radially on a quarter
# circle of its hole, of radius 6.4 mm. The load per length of arc is $p = p_0\,(1 - 2\theta/\pi)$, from
# $\theta = 0$ on the rod's axis to $\theta = \pi/2$. Take $p_0 = 500$ N/mm. Find the pull along the
# axis, and the least height of the half shank if its stress may reach 1200 N/mm².
#
# The paper's rod has a peak load of 500 N/mm. Build it as
# `rod = so.problems.get("connecting_rod_9", pointwise=True)`, whose constraints are smooth, and optimize it with
# `so.minimize(rod, "slsqp", start=rod.start)`. The last two variables are heights of the shank. Does your formula
# predict them? Why should it?
# ```

# %% [markdown]
# ```{solution-start} papadrakakis1998-by-hand
# :class: dropdown
# ```
#
# With the radius $r$, the pull is $\int_0^{\pi/2} p \cos\theta \; r\,d\theta = 2\,p_0\,r/\pi$. Far from the head the
# shank is in plain tension, so the optimizer can do no better than pull over stress, and it finds
# just that.


# %% tags=["answer"]
def shank_by_hand():
    """Return two numbers for the half rod: the pull in N, and the least height in mm."""
    p_0 = 500
    pull = 2 * p_0 * 6.4 / np.pi
    return pull, pull / 1200


# %%
rod = so.problems.get("connecting_rod_9", pointwise=True)
best = so.minimize(rod, "slsqp", start=rod.start)

# %% tags=["remove-input"]
pull, height = shank_by_hand()
heights = {"height by hand, mm": height, "last two heights by SQP, mm": best.x[-2:]}
report.show("The shank", {"pull, N": pull} | heights, ".4g", rtol=5e-3)

# %% tags=["remove-cell"]
report.headline(
    "the optimizer can do no better than pull over stress, and it finds just that",
    *(abs(best.x[-2:] / height - 1) < 0.01),
)

# %% tags=["check", "remove-cell"]
from structopt import lab


@lab.check(points=2, prose=1, vary={("p_0 = #",): [500, 420, 560, 640, 380, 460]})
def _():
    p_0 = 500
    (pull, height), right = shank_by_hand(), 12.8 * p_0 / np.pi
    mistakes = {
        "Only the component of the load along the axis pulls.": 1.6 * np.pi * p_0,
        "That is the component across the axis.": 6.4 * p_0 * (1 - 2 / np.pi),
        "An element of arc has the length r dθ.": right / 6.4,
        "The half rod carries only one quarter circle.": 2 * right,
    }
    lab.expect(pull, right, "Integrate the axial component of p along the arc.", mistakes)
    lab.expect(height, right / 1200, "The pull is right. The shank is in plain tension.")


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} One step of back-propagation
# :label: papadrakakis1998-one-step
#
# A {doc}`network <method>` has one input, one hidden unit and one output unit. Each unit applies the sigmoid
# $1 / (1 + e^{-z})$ to its weighted input plus its bias. The weight from the hidden unit to the
# output is 1, and the other weight and both biases are 0.
#
# Show the network the input 1 with the target 0.9. Take one step of gradient descent on
# $\tfrac12 (\text{target} - \text{output})^2$, with the learning rate $\eta = 0.5$. By hand, find how much each of
# the two weights changes. Which changes less, and what does that mean for a network with many layers?
# ```

# %% [markdown]
# ```{solution-start} papadrakakis1998-one-step
# :class: dropdown
# ```
#
# The hidden unit gives 0.5, and the output unit 0.6225. A sigmoid with the value $s$ has the derivative $s (1 - s)$. So the
# error signal at the output is $\delta = 0.6225 \cdot 0.3775 \cdot 0.2775 = 0.0652$, and its weight grows by
# $0.5 \cdot 0.0652 \cdot 0.5 = 0.0163$. The hidden unit gets $\delta = 0.25 \cdot 0.0652 \cdot 1$, and
# its weight grows by $0.5 \cdot 0.0163 \cdot 1 = 0.0082$. Each sigmoid on the way back divides the
# signal by at least four, so the first layers of a deep network of sigmoids learn very slowly.


# %% tags=["answer"]
def one_step():
    """Return the changes of the weight into the hidden unit and of the weight into the output."""
    target = 0.9
    hidden, output = 0.5, 1 / (1 + np.exp(-0.5))
    delta = output * (1 - output) * (target - output)
    return 0.5 * hidden * (1 - hidden) * delta, 0.5 * delta * hidden


# %% tags=["remove-input"]
changes = dict(zip(["into the hidden unit", "into the output"], one_step(), strict=True))
report.show("The changes of the weights", changes, ".4g")

# %% tags=["remove-cell"]
from structopt.surrogates.network import Lesson, Network, train

before = Network(hidden=np.zeros((2, 1)), output=np.array([[0.0], [1.0]]))  # biases come first
(after,) = train([Lesson(before, inputs=np.ones((1, 1)), targets=np.full((1, 1), 0.9), epochs=1)])
report.headline(
    "its weight grows by $0.5 \\cdot 0.0163 \\cdot 1 = 0.0082$",
    np.round(one_step(), 4).tolist() == [0.0082, 0.0163],
    np.allclose([after.hidden[1, 0], after.output[1, 0] - 1], one_step()),
)


# %% tags=["check", "remove-cell"]
@lab.check(points=2, prose=1, vary={("target #", "target = #"): [0.9, 0.8, 0.2, 0.95, 0.3]})
def _():
    target = 0.9
    (first, second), out = one_step(), 1 / (1 + np.exp(-0.5))
    right = 0.25 * out * (1 - out) * (target - out)
    mistakes = {
        "Gradient descent moves against the gradient: check the sign.": -right,
        "Return the change of each weight, not its new value.": 1 + right,
        "The sigmoid's derivative is missing at the output.": 0.25 * (target - out),
        "A change is η, times the error signal, times the weight's own input.": 2 * right,
    }
    lab.expect(second, right, "Look again at the weight into the output.", mistakes, rtol=5e-3)
    mistakes = {
        "Hand the signal back through the weight as it was before the step.": (1 + right)
        * right
        / 2
    }
    hint = "The error signal passes back through the weight, and then through the hidden sigmoid."
    lab.expect(first, right / 2, hint, mistakes, rtol=7e-3)


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Write back-propagation
# :label: papadrakakis1998-learn
#
# Write the training of the paper's network, for any number of inputs, hidden units and outputs. A layer's weights form
# a matrix with a column for each of its units. The first row holds the biases, which act as weights on a
# constant input of 1. For each pattern in turn:
#
# 1. Compute the hidden units $h$ and the outputs $y$, all with the sigmoid $1 / (1 + e^{-z})$.
# 2. Compute the error signals. At output $k$, with the target $t_k$, that is $\delta_k = y_k (1 - y_k)(t_k - y_k)$. At
#    hidden unit $j$ it is $\delta_j = h_j (1 - h_j) \sum_k w_{jk} \delta_k$, where $w_{jk}$ is the weight from $j$ to $k$.
# 3. Then change every weight by $\eta$ times its input times its unit's error signal, plus $\alpha$ times its
#    previous change. Take the learning rate $\eta = 0.5$ and the momentum $\alpha = 0.5$.
#
# An *epoch* shows each pattern once. The previous changes start at zero, and carry over from epoch to epoch. Your
# weights should equal those of the package's training.
#
# Then teach a network with four hidden units the stress $0.2 / A$ of a tie, at eight areas $A$ from 0.3 to 0.6. Start with random
# weights between −0.5 and 0.5, and train for 2000 epochs. `Network(hidden, output).predict(inputs)`, from
# `structopt.surrogates.network`, gives its predictions. How good are they at $A = 0.45$ and at $A = 0.15$? What does that mean for an
# optimizer that trusts the network?
# ```

# %% [markdown]
# ```{solution-start} papadrakakis1998-learn
# :class: dropdown
# ```
#
# The network is within a few per cent between its patterns, but it greatly underestimates the stress of the thin
# tie. It has seen nothing there, and a sigmoid cannot exceed 1 in any case. An optimizer seeks thin members, so it
# heads for the very designs that the network wrongly takes for safe.


# %% tags=["answer"]
def learn(hidden, output, inputs, targets, epochs):
    """Return the two matrices of weights after training, `hidden` first.

    `hidden` has the shape (1 + n_inputs, n_hidden), and `output` (1 + n_hidden, n_outputs).
    `inputs` and `targets` have a row for each pattern.
    """
    eta = 0.5
    alpha = 0.5
    hidden_change, output_change = 0, 0
    for _ in range(epochs):
        for pattern, t in zip(inputs, targets, strict=True):
            x = np.append(1, pattern)
            h = np.append(1, 1 / (1 + np.exp(-x @ hidden)))
            y = 1 / (1 + np.exp(-h @ output))
            delta = y * (1 - y) * (t - y)
            hidden_delta = (h * (1 - h) * (output @ delta))[1:]  # the bias has no signal
            output_change = eta * np.outer(h, delta) + alpha * output_change
            hidden_change = eta * np.outer(x, hidden_delta) + alpha * hidden_change
            hidden, output = hidden + hidden_change, output + output_change
    return hidden, output


# %%
from structopt.surrogates.network import Network

rng, A = np.random.default_rng(0), np.linspace(0.3, 0.6, 8)[:, None]
start = rng.uniform(-0.5, 0.5, (2, 4)), rng.uniform(-0.5, 0.5, (5, 1))
network = Network(*learn(*start, A, 0.2 / A, epochs=2000))
stress = {
    f"A = {area}": {"predicted": network.predict(np.array([area]))[0], "true": 0.2 / area}
    for area in (0.45, 0.15)
}
report.show("The stress of the tie", stress, ".3f")

# %% tags=["remove-cell"]
inside, outside = (row["predicted"] / row["true"] for row in stress.values())
report.headline(
    "The network is within a few per cent between its patterns, but it greatly underestimates the stress of the thin tie.",
    abs(inside - 1) < 0.05,
    outside < 0.7,
)
report.headline(
    "Your weights should equal those of the package's training.",
    np.allclose(
        train([Lesson(Network(*start), A, 0.2 / A, 5)])[0].hidden, learn(*start, A, 0.2 / A, 5)[0]
    ),
)


# %% tags=["check", "remove-cell"]
@lab.check(
    points=5,
    prose=2,
    vary={("eta = #",): [0.5, 0.7, 0.4, 0.9, 0.6], ("alpha = #",): [0.5, 0.8, 0.6, 0.7]},
)
def _():
    from structopt.surrogates.network import Lesson, Network, back_propagate

    eta = 0.5
    alpha = 0.5
    rng = np.random.default_rng(2)
    start = rng.uniform(-1, 1, (3, 4)), rng.uniform(-1, 1, (5, 2))
    inputs, targets = rng.random((2, 3, 2))

    def changes(patterns, epochs, momentum=alpha):
        """Return how the answer changes each layer, and how the package does."""
        data = inputs[:patterns].copy(), targets[:patterns].copy()
        ours = learn(*map(np.copy, start), *data, epochs)
        assert [*map(np.shape, ours)] == [(3, 4), (5, 2)], (
            "Return hidden and output, in that order."
        )
        trained = back_propagate(Lesson(Network(*start), *data, epochs), eta, momentum)
        theirs = trained.hidden, trained.output
        return [(a - w, b - w) for a, b, w in zip(ours, theirs, start, strict=True)]

    hidden, (found, right) = changes(1, 1)
    mistakes = {"The weights move the wrong way: check the sign.": -right[1:]}
    hint = "After one pattern the output layer is wrong. Check the forward pass, its biases, and η."
    lab.expect(found[1:], right[1:], hint, mistakes)
    lab.expect(found[0], right[0], "The biases learn too, with an input of 1.")
    hint = (
        "The output layer is right. Hand its signals back through the weights before they change."
    )
    lab.expect(*hidden, hint)
    mistakes = {"The momentum has no effect yet.": changes(3, 1, 0.0)[0][1]}
    hint = "One pattern is right, but three are not. Change the weights after each, and check α."
    lab.expect(*changes(3, 1)[0], hint, mistakes)
    for layer in changes(3, 4):
        lab.expect(*layer, "One epoch is right, but four are not. Does the momentum carry over?")


# %% [markdown]
# ```{solution-end}
# ```

# %% [markdown]
# ```{exercise} Is it the network, or the optimizer?
# :label: papadrakakis1998-exploit
#
# The evolution strategy with a network often ends infeasible. Would any surrogate with errors of that size do so?
# Imitate one that is *unbiased*, on `plate = so.problems.get("square_plate_5")`. Its `analyse(x)` returns the volume and
# the constraints, each of which is a stress over its limit, less one. Multiply each stress by
# $1 + 0.1 \sin(w \cdot x + \phi)$, and leave the volume as it is. Build a `so.Problem` from that analysis and the plate's
# `variables`. Pass `start=plate.start` too, for the strategy moves its first parents towards that design until they are feasible.
#
# For each of ten seeds, draw five standard normal numbers $w$ and a phase $\phi$ between 0 and $2\pi$. Optimize the
# imitation with `so.minimize(problem, "es", seed=seed, max_analyses=300)`, and analyse the winner with `plate.evaluate`.
# How many winners are feasible? What does that mean for a correction based on the errors at random test designs?
# ```

# %% [markdown]
# ```{solution-start} papadrakakis1998-exploit
# :class: dropdown
# ```
#
# At a random design this surrogate is too high as often as too low. But the optimizer does not end
# at a random design: it ends where the surrogate allows the least material, and so prefers places
# where it is too low. A safe margin must therefore cover the *worst* error within the optimizer's
# reach, which the mean over a few test patterns does not measure.


# %% tags=["answer"]
def imitation(w, phase):
    """Return the plate with the false stresses, as a so.Problem; `w` has the shape (5,)."""
    plate = so.problems.get("square_plate_5")

    def analyse(x):
        volume, constraints = plate.analyse(x)
        return volume, (1 + constraints) * (1 + 0.1 * np.sin(w @ x + phase)) - 1

    return so.Problem(analyse, plate.variables, start=plate.start)


# %%
errors, feasible = [], []
for seed in range(seeds):
    rng = np.random.default_rng(seed)
    w, phase = rng.standard_normal(5), rng.uniform(0, 2 * np.pi)
    winner = so.minimize(imitation(w, phase), "es", seed=seed, max_analyses=300).x
    errors.append(10 * np.sin(w @ winner + phase))
    feasible.append(so.problems.get("square_plate_5").evaluate(winner).feasible)
found = {"error in stress, %": report.estimate(errors), "share feasible": report.share(feasible)}
report.show("At the surrogate's optimum", found, ".2f")

# %% tags=["remove-cell"]
report.headline(
    "prefers places where it is too low",
    found["error in stress, %"].high < -5,
    found["share feasible"].high < 0.5,
)


# %% tags=["check", "remove-cell"]
@lab.check(points=2, prose=3, vary={("1 + #",): [0.1, 0.08, 0.15, 0.12, 0.06]})
def _():
    plate, w = so.problems.get("square_plate_5"), np.array([0.3, -1.1, 0.7, 0.2, -0.5])
    for phase, scale in ((0.4, 1.0), (2.5, 0.98)):
        built, x = imitation(w, phase), scale * np.array(plate.start)
        assert isinstance(built, so.Problem), "Return the problem, not its analysis."
        assert built.start is not None, "Give the problem the start of the plate."
        true, found = plate.evaluate(x), built.evaluate(x)
        lab.expect(found.objective, true.objective, "The volume has no error.")
        factor = 1 + 0.1 * np.sin(w @ x + phase)
        mistakes = {
            "The factor applies to the stress, 1 + g, not to g.": factor * true.constraints,
            "A constraint is the stress ratio less one.": factor * (1 + true.constraints),
        }
        hint = "Check the factor on the stresses: its amplitude, w · x and the phase."
        lab.expect(found.constraints, factor * (1 + true.constraints) - 1, hint, mistakes)


# %% [markdown]
# ```{solution-end}
# ```
