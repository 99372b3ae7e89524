"""Eigenvalues against the datum's parameter, from a branch or a batch."""
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy
from matplotlib.axes import Axes

from ..branches import Branch, Diagram
from ..errors import InputError
from ..far_field import FarField
from ..files import read_file
from ..reports import Batch, column
from ..spectra import Eigenvalue, Spectrum
from .branch_figures import diagram_family, mark
from .datum import REST, Parameter, family
from .marks import (CONTINUUM, CONTINUUM_SHADE, UNSTABLE_SHADE, add_grid, class_label, class_style,
                    literal, series_style, signed_number)
from .settings import Settings
from .sheet import Panel, Row, Sheet

MOST_NAMED = 18  # sources in a legend
Case = dict[str, Any]


@dataclass
class Track:
    """The eigenvalues at each factor, and what else belongs over their real parts."""

    title: str
    stations: Sequence[tuple[float, Sequence[Eigenvalue]]]
    decorate: Callable[[Axes], None]
    more_rows: Sequence[Row] = ()

    def lines(self) -> Iterator[tuple[int, str, Any]]:
        """Joins the lowest eigenvalues of a class, then the next ones, and so on."""
        classes = {(each.m, each.parity) for _, values in self.stations for each in values}
        for m, parity in sorted(classes):
            ranks = [sorted((each.value for each in values if (each.m, each.parity) == (m, parity)),
                            key=lambda value: value.real) for _, values in self.stations]
            for rank in range(max(map(len, ranks))):
                yield m, parity, numpy.array([values[rank] if rank < len(values)
                                              else complex("nan+nanj") for values in ranks])

    def rows(self, parameter: Parameter) -> list[Row]:
        rows = [dict(factor=factor, m=each.m, parity=each.parity, real=each.value.real,
                     imaginary=each.value.imag)
                for factor, values in self.stations for each in values]
        return [{parameter.column: float(parameter(row["factor"]))} | row
                for row in [*rows, *self.more_rows]]


def padded(values: Sequence[float], least: float = 0) -> tuple[float, float]:
    low, high = min(values), max(values)
    pad = max(0.06 * (high - low), least) or 0.05 * abs(high) or 1
    return low - pad, high + pad


def draw_track(track: Track, parameter: Parameter, limits: dict[str, Any], imaginary: bool,
               axes: Axes) -> None:
    places = parameter([factor for factor, _ in track.stations])
    for m, parity, line in track.lines():
        # A jump of the imaginary part is one eigenvalue passing another, so no line there.
        axes.plot(places, abs(line.imag) if imaginary else line.real,
                  linewidth=0 if imaginary else 0.8, label=class_label(m, parity),
                  **class_style(m, parity) | dict(markersize=3.5))
    low, high = limits["imaginary" if imaginary else "real"]
    if not imaginary:
        track.decorate(axes)
        axes.axhspan(low, 0, color=UNSTABLE_SHADE, linewidth=0, label="unstable", zorder=0)
        axes.axhline(0, color="black", linewidth=0.5, zorder=1)
        if high > CONTINUUM:
            axes.axhspan(CONTINUUM, high, facecolor=CONTINUUM_SHADE, edgecolor="#bbbbbb",
                         hatch="////", linewidth=0, label="continuous spectrum", zorder=0)
    axes.set(xlim=limits["parameter"], ylim=(low, high),
             ylabel=r"|Im $\lambda$|" if imaginary else r"Re $\lambda$")
    axes.locator_params("x", nbins=6)
    parameter.label(axes.xaxis)
    add_grid(axes)


def track_sheet(tracks: Sequence[Track], parameter: Parameter, title: str) -> Sheet:
    """A column for each track: the real parts, over the imaginary ones if there are any."""
    rows = [row for track in tracks for row in track.rows(parameter)]
    factors = [factor for track in tracks for factor, _ in track.stations]
    imaginary = [abs(row.get("imaginary", 0)) for row in rows]
    limits = {"parameter": padded(parameter(factors + [row["factor"] for row in rows])),
              "real": padded([0, *(row["real"] for row in rows)], 0.03),
              "imaginary": padded([0, *imaginary])}
    panels = [Panel(track.title, partial(draw_track, track, parameter, limits, part == "imaginary"),
                    partial(track.rows, parameter), shape, "parameter", part)
              for part, shape in [("real", 0.75), ("imaginary", 0.4)][:1 + any(imaginary)]
              for track in tracks]
    return Sheet(panels, len(tracks), title, narrowest=1.9)


def branch_eigenvalues(diagram: Diagram, settings: Settings) -> Sheet:
    parameter, title = diagram_family(diagram, settings)

    def mark_points(number: int, branch: Branch, axes: Axes) -> None:
        for point in diagram.points:
            if point.branch == number or point is branch.origin:
                mark(axes, point, parameter, point.eigenvalue.value.real)

    def name(branch: Branch) -> str:
        if branch.origin is None:
            return "first branch"
        return f"side branch from {signed_number(parameter(branch.origin.factor), '.5g')}"

    return track_sheet([Track(name(branch), [(step.factor, step.eigenvalues)
                                             for step in branch.steps],
                              partial(mark_points, number, branch))
                        for number, branch in enumerate(diagram.branches) if branch.steps],
                       parameter, title)


def case_eigenvalues(summary: Batch, case: Case) -> list[Eigenvalue]:
    """From the case's own spectrum, if that is still beside the summary."""
    path = summary.folder / case["case"] / "spectrum.json"
    spectrum = read_file(path) if path.is_file() and case["verdict"] != "failed" else None
    modes = spectrum.modes if isinstance(spectrum, Spectrum) else []
    listed = [(mode.m, mode.parity, mode.value) for mode in modes]
    return [mode for mode in modes if mode.value.imag >= 0
            or (mode.m, mode.parity, mode.value.conjugate()) not in listed]


def draw_sources(sources: dict[str, list[Case]], parameter: Parameter, axes: Axes) -> None:
    names = [Path(source).name for source in sources]
    if len(set(names)) < len(names):
        names = list(sources)
    for index, (source, cases) in enumerate(zip(names, sources.values())):
        style = series_style(index) if len(sources) > 1 else dict(color="black")
        places, values = parameter(column(cases, "amplitude")), column(cases, "lambda")
        axes.plot(places, values, marker=".", markersize=4, linewidth=0.8, **style,
                  label=rf"$\lambda$ of {literal(source)}" if index < MOST_NAMED else None)
        for case, place, value in zip(cases, places, values):
            if case["verdict"] == "proved" and not numpy.isnan(value):
                axes.plot(place, value, "k*", markersize=8, label="proved")


def batch_eigenvalues(summary: Batch, settings: Settings) -> Sheet:
    """The summary's lambda for each far field. One far field alone also gets its other modes."""
    cases = sorted((case for case in summary.cases if case["amplitude"] not in (None, "")),
                   key=lambda case: float(case["amplitude"]))
    sources: dict[str, list[Case]] = {}
    for case in cases:
        sources.setdefault(case["source"], []).append(case)
    alone = len(sources) == 1
    stations = [(float(case["amplitude"]), case_eigenvalues(summary, case) if alone else [])
                for case in cases]
    known = [dict(source=case["source"], verdict=case["verdict"], factor=float(case["amplitude"]),
                  real=float(case["lambda"])) for case in cases if case["lambda"] not in (None, "")]
    if not known and not any(values for _, values in stations):
        raise InputError("no case has both an amplitude and an eigenvalue")
    parameter, title = family(unit_far_field(summary) if alone else None, REST, settings)
    missing = len(cases) - len(known)
    note = rf"{missing} of {len(cases)} cases have no $\lambda$" if missing else ""
    return track_sheet([Track(note, stations, partial(draw_sources, sources, parameter), known)],
                       parameter, title)


def unit_far_field(summary: Batch) -> FarField | None:
    """That of amplitude 1, if the cases are its multiples, as they are not after a search."""
    units = [far_field / amplitude
             for far_field, amplitude in zip(summary.far_fields, summary.amplitudes)
             if far_field is not None and abs(amplitude) > 0]
    searched = any((summary.folder / case["case"] / "start.csv").exists() for case in summary.cases)
    if searched or not units or not all(unit.is_close(units[0]) for unit in units):
        return None
    return units[0]
