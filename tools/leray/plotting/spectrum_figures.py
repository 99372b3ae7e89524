"""A computed spectrum, and over it the counts that the verifier proved."""
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import ROUND_FLOOR, Context, Decimal
from functools import partial

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..errors import InputError
from ..far_field import FarField
from ..spectra import Eigenvalue, Spectrum
from ..verification import Count, Verification
from .marks import (CONTINUUM, CONTINUUM_SHADE, UNSTABLE_SHADE, add_grid, class_label, class_style,
                    literal, signed_number)
from .sheet import Panel, Row, Sheet

SHIFTS = {"odd": -0.12, "even": 0.12, "none": 0}  # of a parity from its wavenumber
MOST_NAMED = 12  # classes in a legend


def by_class(modes: Sequence[Eigenvalue]) -> dict[tuple[int, str], list[Eigenvalue]]:
    groups: dict[tuple[int, str], list[Eigenvalue]] = {}
    for mode in sorted(modes, key=lambda mode: mode.m):
        groups.setdefault((mode.m, mode.parity), []).append(mode)
    return groups


def with_conjugates(modes: Sequence[Eigenvalue]) -> list[Eigenvalue]:
    """The conjugate of a mode of wavenumber m is one of wavenumber -m."""
    values = [mode.value for mode in modes]
    return [*modes, *(replace(mode, value=mode.value.conjugate()) for mode in modes
                      if mode.value.conjugate() not in values)]


def real_range(modes: Sequence[Eigenvalue], below: float | None) -> tuple[float, float]:
    parts = [0, below or 0, *(mode.value.real for mode in modes)]
    return min(parts) - 0.08, max(CONTINUUM, *parts) + 0.05


def shade(axes: Axes, limits: tuple[float, float], below: float | None, upright: bool) -> None:
    """The unstable side, the continuous spectrum and the line of the counts."""
    span, line = (axes.axhspan, axes.axhline) if upright else (axes.axvspan, axes.axvline)
    span(limits[0], 0, color=UNSTABLE_SHADE, linewidth=0, zorder=0, label="unstable")
    span(CONTINUUM, limits[1], facecolor=CONTINUUM_SHADE, edgecolor="#bbbbbb", hatch="////",
         linewidth=0, zorder=0, label="continuous spectrum")
    if below is not None:
        line(below, color="black", linewidth=1.2, zorder=1.5,
             label=rf"counts are proved for Re $\lambda$ < {signed_number(below)}")


def draw_plane(modes: Sequence[Eigenvalue], below: float | None, axes: Axes) -> None:
    for index, ((m, parity), group) in enumerate(by_class(modes).items()):
        values = [mode.value for mode in with_conjugates(group)]
        axes.plot([value.real for value in values], [value.imag for value in values],
                  linestyle="none", label=class_label(m, parity) if index < MOST_NAMED else None,
                  **class_style(m, parity))
    for mode in modes:
        if mode.error > 0:
            axes.errorbar(mode.value.real, mode.value.imag, xerr=mode.error, linewidth=0.8,
                          color=class_style(mode.m, mode.parity)["color"])
    if modes:
        lowest = modes[0].value
        axes.annotate(signed_number(lowest.real, ".4f"), (lowest.real, lowest.imag), (0, 6),
                      textcoords="offset points", ha="center", fontsize="small")
    limits = real_range(modes, below)
    top = max([0.1, *(1.3 * abs(mode.value.imag) for mode in modes)])
    shade(axes, limits, below, upright=False)
    axes.axhline(0, color="black", linewidth=0.4, zorder=1)
    axes.set(xlim=limits, ylim=(-top, top), xlabel=r"Re $\lambda$", ylabel=r"Im $\lambda$")


def count_words(counts: Sequence[Count], m: int) -> str:
    words = [f"{each.count}" if each.parity == "none" else f"{each.count} {each.parity}"
             for each in counts if each.m == m and each.count]
    return "\n".join(words) or "0"


def draw_wavenumbers(modes: Sequence[Eigenvalue], proof: Verification | None, axes: Axes) -> None:
    counts, below = (proof.counts or [], proof.below) if proof is not None else ([], None)
    for index, ((m, parity), group) in enumerate(by_class(modes).items()):
        style = class_style(m, parity)
        place = m + SHIFTS[parity]
        axes.plot([place] * len(group), [mode.value.real for mode in group], linestyle="none",
                  label=class_label(m, parity) if index < MOST_NAMED else None, **style)
        for mode in group:
            if mode.error > 0:
                axes.errorbar(place, mode.value.real, yerr=mode.error, linewidth=0.8,
                              color=style["color"])
    last = max([0, *(mode.m for mode in modes), *(each.m + 1 for each in counts)])
    low, high = real_range(modes, below)
    if proof is not None:
        low -= 0.1 * (high - low)  # room for the boxes
        for m in range(last + 1):
            axes.annotate(count_words(counts, m), (m, low), (0, 5), textcoords="offset points",
                          ha="center", va="bottom", fontsize="small",
                          bbox=dict(boxstyle="square,pad=0.2", facecolor="white", linewidth=0.6))
    shade(axes, (low, high), below, upright=True)
    axes.set(xlim=(-0.6, last + 0.6), ylim=(low, high), xlabel="wavenumber $m$",
             ylabel=r"Re $\lambda$")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    add_grid(axes)


def rows(modes: Sequence[Eigenvalue], proof: Verification | None) -> Iterator[Row]:
    for mode in modes:
        yield dict(kind="computed", m=mode.m, parity=mode.parity, real=mode.value.real,
                   imaginary=mode.value.imag, error=mode.error)
    if proof is not None:
        for each in proof.counts or []:
            yield dict(kind="proved", m=each.m, parity=each.parity, count=each.count,
                       below=proof.below)
        yield dict(kind="proved for every other class", count=0, below=proof.below)


def panels(modes: Sequence[Eigenvalue], proof: Verification | None) -> list[Panel]:
    below = None if proof is None else proof.below
    return [Panel("", partial(draw_plane, modes, below), partial(rows, modes, None)),
            Panel("" if proof is None else "proved counts; 0 for all higher $m$",
                  partial(draw_wavenumbers, modes, proof), partial(rows, modes, proof))]


def spectrum(report: Spectrum) -> Sheet:
    """Eigenvalues in the complex plane and by wavenumber, from `leray-solve spectrum --json`."""
    notes = [report.stability and f"In floating point: {report.stability}", report.doubt,
             report.examined and f"Examined: {report.examined}"]
    return Sheet(panels(report.modes, None), 2, "\n".join(map(literal, filter(None, notes))))


def check_counts(proof: Verification) -> None:
    if not proof.proved:
        raise InputError(f'the report says "{proof.verdict}", so it has no counts to draw')
    if proof.counts is None:
        raise InputError("the report proves no counts; `leray-solve certificate --count` does that")


def factors_of(proof: Verification) -> tuple[Decimal, Decimal]:
    if proof.factor is None:
        return Decimal(1), Decimal(1)
    return proof.factor.lower, proof.factor.upper


def nearest_covered(far_field: FarField, proved: FarField, proof: Verification) -> FarField:
    """The multiple of the report's far field, among those of its theorem, that is most like it."""
    terms = proved.coefficients
    largest = max(terms, key=lambda term: abs(terms[term]), default=None)
    factor = 1.0 if largest is None else far_field[largest] / proved[largest]
    low, high = map(float, factors_of(proof))
    return min(max(factor, low), high) * proved


def check_same_problem(report: Spectrum, proof: Verification) -> None:
    """Counts may stand over no spectrum but that of the profile for which they were proved."""
    if report.far_field is None or proof.far_field is None:
        raise InputError("the spectrum does not record its far field, so it cannot be matched with "
                         "the report; compute it again")
    covered = nearest_covered(report.far_field, proof.far_field, proof)
    if not report.far_field.is_close(covered):
        raise InputError(f"the spectrum and the report are of different far fields: "
                         f"{report.far_field!r:.200} and {covered!r:.200}")
    if report.content.get("domain") == "ball":
        raise InputError("the spectrum is that of a ball, and the counts are for the whole space")
    if "factor" in report.content:
        raise InputError("this is the spectrum at a crossing; give that of `leray-solve spectrum`")
    if proof.has_parity is not None and any((mode.parity != "none") != proof.has_parity
                                            for mode in report.modes):
        raise InputError("the spectrum and the report are of different profiles: only one of them "
                         "has mirror symmetry")


def theorem(proof: Verification) -> str:
    parts = [proof.stability]
    if proof.unstable_dimension:
        parts.append(f"with {proof.unstable_dimension} unstable real dimensions")
    if proof.stability == "stable" and proof.stability_radius is not None:
        # Rounded down, so that the figure claims no more than the report.
        radius = Context(3, ROUND_FLOOR).plus(proof.stability_radius.lower)
        parts.append(f"within the radius {radius:g} in $L^2$")
    text = ", ".join(filter(None, parts)) or "the counts below the line"
    if proof.stable_solutions and (proof.solutions or 0) > 1:
        text += f"; {proof.stable_solutions} of {proof.solutions} solutions are stable"
    return f"Proved: {text}"


def counts(proof: Verification, report: Spectrum | None) -> Sheet:
    """The proved counts, alone or over the computed spectrum."""
    check_counts(proof)
    if report is None:
        return Sheet(panels([], proof)[1:], title=theorem(proof))
    check_same_problem(report, proof)
    note = "The marks are floating point"
    if report.content.get("which_profile", {}).get("others_near"):
        note += ". Other profiles lie near, and the proof may be about one of those"
    return Sheet(panels(report.modes, proof), 2, f"{theorem(proof)}\n{note}", main=1)
