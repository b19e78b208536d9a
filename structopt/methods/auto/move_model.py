"""What changing one variable would do to each response, learnt from the designs in memory."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.spatial.distance import pdist, squareform

from structopt.core import Array
from structopt.methods.auto.archive import Design, Memory
from structopt.methods.auto.scales import Scales, log_ratio

RECENT, NEAREST, LATEST = 1500, 160, 20  # learn from the nearest recent designs, and the latest
MOVES, FEWEST_MOVES = 240, 4  # single moves on offer: in all, and at least for each variable
SHORTEST, FADE = -3, 1.5  # log10 of the shortest real move; the power that makes far values rare
FEW_LIMITS, NEAREST_LIMITS = 16, 6  # model all of so few constraints, or else at least the nearest
UNTRIED = 0.3  # the scatter of a response that has not yet moved, as a share of its level
BEND = 0.1  # how fast designs grow unlike with the square of their distance in position
NAME, NUMBER = 0.03, 0.002  # how unlike another name, or another listed number, makes them
ZOOM = 0.5  # designs that lie closer than this, in position, are magnified to it
TREND = 0.3  # the prior variance of a slope
NOISE = 1e-5  # the variance of what the model need not explain


class Effects:
    """A Gaussian process for each response, boiled down to a table of moves from a `centre`.

    Attributes
    ----------
    variable, value : ndarray, shape (n_moves,)
        Each move gives one variable another coordinate.
    level : ndarray, shape (n_responses,)
        The centre's responses. The first is the objective, and the others are limits at zero.
    mean : ndarray, shape (n_moves, n_responses)
        The expected change of each response, in units of its own scatter.
    covariance : ndarray, shape (n_moves, n_moves)
        The doubt about those changes, which is the same for every response.
    exact : bool
        Whether the objective's changes are those of the cheap cost, and so free of doubt.
    relative : float
        One unit of those changes, as a share of the centre's objective.
    """

    def __init__(self, memory: Memory, scales: Scales, centre: Design, free: Array) -> None:
        self.memory, self.scales, self.centre = memory, scales, centre
        self.rough = np.where(memory.problem.named, NAME, NUMBER * memory.problem.discrete)
        self.origin = scales.position(centre.z)
        self.variable, self.value = self._offer(free)
        points = np.tile(centre.z, (len(self.value), 1))
        points[np.arange(len(points)), self.variable] = self.value
        designs = self._neighbours()
        self._choose_responses(designs)
        self._fit(designs, points)
        self.exact = memory.has_cost
        self.relative = self.scatter[0] * self.near / (abs(centre.f) + self.near)
        if self.exact:
            self.relative = 1.0
            change = (memory.costs(points) - centre.f) / (abs(centre.f) or 1.0)
            self.mean[:, 0] = np.minimum(change, 1e6)

    def _offer(self, free: Array) -> tuple[Array, Array]:
        """List the moves: every near value of each free variable, and a sample of the far ones."""
        problem, rng, z = self.memory.problem, self.memory.run.rng, self.centre.z
        count, values = max(MOVES // len(free), FEWEST_MOVES), []
        signs = np.resize([1, -1], count)
        for i in free:
            if not problem.discrete[i]:
                steps = signs * 10 ** rng.uniform(SHORTEST, 0, count)
                others = self.scales.moved(z, steps[:, None], np.array([i]))[:, i]
            elif i in self.scales.listed:
                order = np.argsort(self.scales.listed[i], kind="stable")
                away = np.abs(np.arange(len(order)) - np.flatnonzero(order == z[i])[0])
                keys = rng.exponential(size=len(order)) * away**FADE * (away > 1)
                others = order[np.argsort(keys)[: count + 1]]
            else:
                far = (problem.upper[i] - problem.lower[i] + 1) ** rng.random(count)
                away = np.append([1, -1, 2, -2], signs * np.floor(far))
                others = np.clip(z[i] + away, problem.lower[i], problem.upper[i])
            values.append(np.unique(others[others != z[i]]))
        return np.repeat(free, [len(v) for v in values]), np.concatenate(values)

    def _neighbours(self) -> list[Design]:
        """Return the centre, then the designs to learn from."""
        recent = [d for d in self.memory.designs[-RECENT:] if d is not self.centre]
        if len(recent) >= NEAREST:
            z = np.array([d.z for d in recent])
            distance = BEND * ((self.scales.position(z) - self.origin) ** 2).sum(axis=1)
            distance += (z != self.centre.z) @ self.rough
            distance[-LATEST:] = 0
            recent = [recent[k] for k in np.argsort(distance)[: NEAREST - 1]]
        return [self.centre, *recent]

    def _choose_responses(self, designs: list[Design]) -> None:
        """Keep the constraints that govern some design, and those nearest their limits here."""
        g = np.array([d.g for d in designs])
        self.kept = np.arange(g.shape[1])
        if g.shape[1] > FEW_LIMITS:
            _, distinct = np.unique(g[0].round(9), return_index=True)
            governing = distinct[g[:, distinct].argmax(axis=1)]
            count = max(NEAREST_LIMITS, len(np.unique(self.variable)))
            self.kept = np.union1d(governing, distinct[-count:])
        # Changes of the objective beyond `near` are flattened, lest far designs drown the rest.
        gaps = np.abs([d.f - self.centre.f for d in designs])
        self.near = np.median(gaps[gaps > 0]) if gaps.any() else 1.0
        self.log_g = self.scales.ratios()[self.kept]

    def _responses(self, designs: list[Design]) -> Array:
        f, g = np.array([d.f for d in designs]), np.array([d.g for d in designs])[:, self.kept]
        f = np.arcsinh((f - self.centre.f) / self.near)
        return np.column_stack([f, np.where(self.log_g, log_ratio(g), g)])

    def _kernel(self, z: Array, zoom: float) -> Array:
        """Return the prior covariance of a response between the rows of `z`: a plane and a bump."""
        t = (self.scales.position(z) - self.origin) * zoom
        distance = BEND * pdist(t, "sqeuclidean")
        distance += self.rough.sum() * pdist(z, "hamming", w=self.rough)
        kernel = squareform(np.exp(-distance))
        np.fill_diagonal(kernel, 1.0)
        kernel += TREND * t @ t.T
        return kernel

    def _fit(self, designs: list[Design], points: Array) -> None:
        """Predict the `points` from the `designs`. All responses share one factorisation."""
        z, y = np.array([d.z for d in designs]), self._responses(designs)
        reach = np.median(np.linalg.norm(self.scales.position(z) - self.origin, axis=1))
        clustered = 0 < reach < ZOOM and len(z) > 2 * len(np.unique(self.variable))
        prior = self._kernel(np.vstack([z, points]), ZOOM / reach if clustered else 1.0)
        noise = np.diag(np.append(1e-9, np.full(len(z) - 1, NOISE)))
        root = cholesky(prior[: len(z), : len(z)] + noise, lower=True, check_finite=False)
        links = solve_triangular(root, prior[: len(z), len(z) :], lower=True, check_finite=False)
        surprises = solve_triangular(root, y - y[0], lower=True, check_finite=False)
        scatter = np.sqrt((surprises**2).mean(axis=0))
        untried = UNTRIED * np.abs(y[0]) + 1e-12
        self.scatter = np.where(scatter > 0, np.maximum(scatter, 1e-6 * np.abs(y[0])), untried)
        self.level = y[0] / self.scatter
        self.mean = links.T @ surprises / self.scatter
        self.covariance = prior[len(z) :, len(z) :] - links.T @ links

    def design(self, moves: Sequence[int] | Array) -> Array:
        """Return the coordinates after some moves, given by their numbers."""
        z = self.centre.z.copy()
        z[self.variable[moves]] = self.value[moves]
        return z

    def learn(self, moves: Sequence[int] | Array, found: Design) -> None:
        """Update the table with the analysis of some moves made together."""
        link = self.covariance[moves].sum(axis=0)
        weight = link / (max(link[moves].sum(), 0.0) + NOISE)
        expected = self.level + self.mean[moves].sum(axis=0)
        surprise = self._responses([found])[0] / self.scatter - expected
        surprise[0] *= not self.exact
        self.mean += np.outer(weight, surprise)
        self.covariance -= np.outer(weight, link)
