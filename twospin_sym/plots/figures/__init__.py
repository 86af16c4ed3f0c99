"""The ten figures of the paper.

Each is computed as a few tables and then drawn from those tables alone, so that the CSV files
hold all that the picture shows.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from twospin_sym.plots.figures import landscape, optima, particle, spins, witness
from twospin_sym.plots.figures.tables import Parts, joined, write_table
from twospin_sym.plots.style import save

_DOTS_PER_INCH = 300


@dataclass(frozen=True)
class Recipe:
    """`draw` takes each of the tables as the keyword argument of its name."""

    draw: Callable[..., Figure]
    tables: Mapping[str, Parts]


RECIPES = {
    1: Recipe(particle.draw_particle, {"wells": particle.WELLS, "motions": particle.MOTIONS}),
    2: Recipe(particle.draw_arcs, {"pulse": particle.SINGULAR_PULSE}),
    3: Recipe(
        landscape.draw_landscape,
        {
            "angles": landscape.ANGLES,
            "invariants": landscape.INVARIANTS,
            "solutions": landscape.SOLUTIONS,
        },
    ),
    4: Recipe(optima.draw_phases, {"phases": optima.PHASES}),
    5: Recipe(optima.draw_positions, {"optima": optima.EXCITATIONS}),
    6: Recipe(optima.draw_speed, {"optima": optima.EXCITATIONS}),
    7: Recipe(spins.draw_paths, {"paths": spins.EXCITATIONS}),
    8: Recipe(spins.draw_paths, {"paths": spins.INVERSIONS}),
    9: Recipe(optima.draw_speed, {"optima": optima.INVERSIONS}),
    10: Recipe(
        witness.draw_comparison,
        {"merits": [witness.merits], "slices": [witness.slices], "pulse": particle.SINGULAR_PULSE},
    ),
}


def files_of(number: int, folder: Path, format: str) -> list[Path]:
    """The picture, then a file for each table."""
    stem = f"fig{number:02}"
    tables = [folder / f"{stem}_{name}.csv" for name in RECIPES[number].tables]
    return [folder / f"{stem}.{format}", *tables]


def write_figure(
    number: int, folder: Path, format: str, track: Callable[[Parts, str], Iterable[Any]]
) -> list[Path]:
    """`track` yields the parts of a table while it shows progress under a description."""
    recipe = RECIPES[number]
    tables = {
        name: joined(track(parts, f"Fig. {number}, {name}"))
        for name, parts in recipe.tables.items()
    }
    picture, *data_files = files = files_of(number, folder, format)
    save(recipe.draw(**tables), picture, dpi=_DOTS_PER_INCH)
    for rows, path in zip(tables.values(), data_files, strict=True):
        write_table(rows, path)
    return files
