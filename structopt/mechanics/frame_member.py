"""One straight Euler-Bernoulli member of a space frame, computed for all members at once.

Local axes: x runs from the start to the end, y lies in the web, and z = x × y. Each end has
three displacements and three rotations, which makes twelve in all. Six of their combinations
move the member rigidly. The other six deform it, and can be chosen to act as independent
springs, so that the 12 × 12 stiffness matrix is Dᵀ diag(k) D:

====================================  =========
Deformation, a row of D               Spring k
====================================  =========
elongation                            E A / L
twist                                 G J / L
φ₁ + φ₂, an S in the plane of the web 3 E Ix / L
φ₁ − φ₂, an arc in that plane         E Ix / L
φ₁ + φ₂ across the web                3 E Iy / L
φ₁ − φ₂ across the web                E Iy / L
====================================  =========

φ₁ and φ₂ are the slopes of the ends against the chord. A hinge drops its φ from the S, and
removes the arc and the twist.
"""

import numpy as np

from structopt.core import Array

SPRING_PROPERTIES = [0, 3, 1, 1, 2, 2]  # which of A, Ix, Iy, J each spring is proportional to
PLUMB, SLOPING = 5.0, 20.0  # leans in degrees: up to one a column, from the other a sloping member


def ramp(value: Array, low: float, high: float) -> Array:
    """Rise smoothly from 0 at `low` to 1 at `high`, where a rule would otherwise jump."""
    t = np.clip((value - low) / (high - low), 0, 1)
    return t * t * (3 - 2 * t)


def in_space(vectors: Array) -> Array:
    """Give vectors in the plane a third component of zero."""
    return np.concatenate([vectors, np.zeros((*vectors.shape[:-1], 3 - vectors.shape[-1]))], -1)


def lean(span: Array, up: int = 2) -> Array:
    """Return the angle of each vector to the vertical axis `up`, from 0 to 90 degrees."""
    level = np.linalg.norm(np.delete(span, up, axis=1), axis=1)
    return np.degrees(np.arctan2(level, np.abs(span[:, up])))


def usual_webs(span: Array) -> tuple[Array, Array]:
    """Return the default direction of each web in space, and whether it is doubtful.

    A column's web lies along y, and that of a sloping member in a vertical plane. In between, the
    web turns gradually from one to the other. No rule can do that without a jump somewhere: ours
    has it among the doubtful webs, for leans that point 10° off the x axis.
    """
    leans = lean(span)
    webs = np.where(leans[:, None] <= PLUMB, [0.0, 1.0, 0.0], [0.0, 0.0, 1.0])
    between = (leans > PLUMB) & (leans < SLOPING)
    rising = span[between] * np.sign(span[between, 2:])
    _, y, z = local_axes(rising, np.tile([0.0, 1.0, 0.0], (len(rising), 1))).swapaxes(0, 1)
    whole = (np.degrees(np.arctan2(z[:, 2], y[:, 2])) + 80) % 180 - 80
    turn = np.radians(whole * ramp(leans[between], PLUMB, SLOPING))[:, None]
    turned = np.cos(turn) * y + np.sin(turn) * z
    webs[between] = turned * np.where(turned[:, 2:] < 0, -1, 1)
    doubtful = between.copy()
    doubtful[between] = np.abs(whole) > 1
    return webs, doubtful


def local_axes(span: Array, webs: Array) -> Array:
    """Return each member's x, y and z as rows, shape (n_members, 3, 3)."""
    along = span / np.linalg.norm(span, axis=1, keepdims=True)
    across = np.cross(along, webs)
    size = np.linalg.norm(across, axis=1)
    if not (sound := size > 1e-6 * np.linalg.norm(webs, axis=1)).all():
        raise ValueError(f"The web of member {np.argmin(sound)} must point across the member.")
    across /= size[:, None]
    return np.stack([along, np.cross(across, along), across], axis=1)


def springs(lengths: Array, modulus: Array, shear_modulus: Array) -> Array:
    """Return k per unit of its section property, shape (n_members, 6)."""
    moduli = [modulus, shear_modulus, 3 * modulus, modulus, 3 * modulus, modulus]
    return np.column_stack(moduli) / lengths[:, None]


def deformations(lengths: Array, rigid: Array) -> Array:
    """Return D, shape (n_members, 6, 12); `rigid`, shape (n_members, 2), is 0 at a hinge."""
    start, end = rigid.T[:, :, None]
    unit = np.eye(12)
    rows = [np.ones_like(start) * (unit[6] - unit[0]), start * end * (unit[9] - unit[3])]
    for first, second in _slopes(lengths):
        rows += [start * first + end * second, start * end * (first - second)]
    return np.stack(rows, axis=1)


def fixed_end_forces(lengths: Array, rigid: Array) -> Array:
    """Return what held nodes exert under a unit line load along x, y, z: (n_members, 12, 3)."""
    start, end = rigid.T[:, :, None]
    forces = -lengths[:, None, None] / 2 * (np.eye(12, 3) + np.eye(12, 3, -6))
    moment = lengths[:, None] ** 2 / np.where(start * end, 12, 8)  # w L²/8 if propped
    for axis, (first, second) in enumerate(_slopes(lengths), start=1):
        forces[:, :, axis] += moment * (end * second - start * first)
    return forces


def point_end_forces(lengths: Array, rigid: Array, place: Array) -> Array:
    """Return the same for a unit force at the share `place` of each member's length."""
    start, end = rigid.T[:, :, None]
    a, b = place[:, None], 1 - place[:, None]
    forces = -b[:, :, None] * np.eye(12, 3) - a[:, :, None] * np.eye(12, 3, -6)
    near, far = lengths[:, None] * a * b * b, lengths[:, None] * a * a * b
    near, far = near + (1 - end) * far / 2, far + (1 - start) * near / 2  # a hinge hands on half
    for axis, (first, second) in enumerate(_slopes(lengths), start=1):
        forces[:, :, axis] += end * far * second - start * near * first
    return forces


def peak_moment(first: Array, second: Array, load: Array) -> Array:
    """Return the largest size of a moment between two end moments; `load` is w L²."""
    rise = second - first
    inside = np.abs(rise) < np.abs(load) / 2  # the shear changes sign
    vertex = (first + second) / 2 + load / 8 + rise**2 / np.where(inside, 2 * load, 1)
    return np.maximum(np.maximum(np.abs(first), np.abs(second)), inside * np.abs(vertex))


def _slopes(lengths: Array) -> list[tuple[Array, Array]]:
    """Return φ₁ and φ₂ per unit end displacement, in the x-y plane and in the x-z plane."""
    unit = np.eye(12)
    chord_y, chord_z = ((unit[6 + axis] - unit[axis]) / lengths[:, None] for axis in (1, 2))
    return [(unit[5] - chord_y, unit[11] - chord_y), (-unit[4] - chord_z, -unit[10] - chord_z)]
