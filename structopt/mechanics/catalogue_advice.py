"""Noticing a misread table of sections, and finding the arguments that read it right."""

from collections.abc import Mapping
from itertools import product

import numpy as np

from structopt.mechanics.catalogue_columns import AXIS_PAIRS, Layout
from structopt.mechanics.section_limits import PLATES, Columns, faults

# The powers of ten that tables leave to their notes, the likeliest first. A table takes one entry
# of each list; which sizes it may have depends on the unit that it was read in.
SIZES = {"mm": [{"A": 2}], "cm": [dict.fromkeys(PLATES.split(), -1)]}
INERTIAS = [{"Ix": n, "Iy": n, "J": j} for n, j in [(0, 0), (6, 3), (4, 4), (6, 6), (3, 3)]]
MODULI = [dict.fromkeys(["Sx", "Sy", "Zx", "Zy"], n) for n in (0, 3)]
WARPING = [{"Cw": n} for n in (0, 9, 6, 3, 12)]
SWAPS = [[], [("Sx", "Zx"), ("Sy", "Zy")], AXIS_PAIRS]  # British tables call the plastic modulus S


def check_properties(layout: Layout, names: list[str], s: Columns, unit: str) -> set[str]:
    """Refuse a table in which most sections are impossible. `Catalogue` warns of the rest.

    If guessed columns can take the blame, return them instead, to be left out.
    """
    misread = [fault for fault in faults(names, s) if fault.throughout]
    if not misread:
        return set()
    worst = max(misread, key=lambda fault: fault.firm)
    suspect = max(s, key=lambda key: (key != "A") * sum(key in f.keys for f in misread))
    advice = _remedy(layout, names, s, unit) or (
        f"Check the columns' meanings and units; factors= scales them. {layout.without(suspect)}"
    )
    message = f"row {list(layout.table.body)[worst.rows[0]]}: {worst.text} (unit: {unit}). {advice}"
    guessed = {key for key in s if all(layout.guessed(key, h) for h in layout.sources[key])}
    blamed = [fault.keys & guessed for fault in misread if fault.firm]
    if not all(blamed):
        raise ValueError(message)
    if left_out := set().union(*blamed):
        message += f" Left out: {', '.join(sorted(left_out))}."
    layout.table.doubts.append(message)
    return left_out


def _remedy(layout: Layout, names: list[str], s: Columns, unit: str) -> str:
    """Try each habit of tables on a sample of the sections, and advise the first that fits."""
    step = len(names) // 40 + 1
    habits = product([{}, *SIZES.get(unit, [])], INERTIAS, MODULI, WARPING, SWAPS)
    for *parts, pairs in habits:
        tens = {key: n for part in parts for key, n in part.items() if n and key in s}
        swap = {a: b for pair in pairs for a, b in (pair, pair[::-1]) if a in s and b in s}
        trial = {key: s[swap.get(key, key)][::step] * 10.0 ** tens.get(key, 0) for key in s}
        ordinary = "Ix" not in s or 0.03 < np.nanmedian(trial["Ix"] / trial["A"] ** 2) < 15
        if ordinary and not any(fault.throughout for fault in faults(names[::step], trial)):
            return f"If the table's notes agree, pass {_arguments(layout, swap, tens)}."
    return ""


def _arguments(layout: Layout, swap: Mapping[str, str], tens: Mapping[str, int]) -> str:
    source = {key: layout.sources[swap.get(key, key)][0] for key in [*swap, *tens]}
    factors = dict(layout.factors)
    factors |= {key: factors.get(key, source[key].factor) * 10.0**n for key, n in tens.items()}
    written = ", ".join(f'"{key}": {factor:g}' for key, factor in factors.items())
    arguments = [layout.columns(**{key: source[key] for key in swap})] if swap else []
    arguments += [f"factors={{{written.replace('e+0', 'e')}}}"] if tens else []
    return ", ".join(arguments)
