"""Finds where on a diagram the theorems of the verifier's reports lie, and refuses all others."""
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import numpy

from ..branches import Diagram, Station
from ..errors import InputError, reading
from ..verification import Enclosure, Verification
from .segments import segments

EXISTS = "to exist"
ROUNDING = 1e-11  # the share by which a factor may miss the end of a branch
ODD_NORM_ERROR = 0.02  # a branch is computed far more coarsely than a certificate

Span = tuple[float, float]  # of the diagram's factors, in order
Reports = Sequence[tuple[str, Verification]]  # each with its name


@dataclass
class Arc:
    """A part of a branch between two folds, in the order of the factor."""

    branch: int
    stations: list[Station]

    def values(self, name: str) -> list[float]:
        return [getattr(station, name) for station in self.stations]

    def meets(self, span: Span) -> bool:
        first, last = self.stations[0].factor, self.stations[-1].factor
        slack = ROUNDING * max(abs(first), abs(last))
        return span[0] <= last + slack and first - slack <= span[1]

    def factors_in(self, span: Span) -> list[float]:
        """The corners of the curve over the span, as far as it was computed."""
        factors = self.values("factor")
        low, high = numpy.clip(span, factors[0], factors[-1])
        return [low, *(each for each in factors if low < each < high), high]

    def heights(self, factors: Sequence[float], measure: str) -> list[float]:
        return list(numpy.interp(factors, self.values("factor"), self.values(measure)))

    def allows(self, asymmetry: Enclosure, span: Span) -> bool:
        """Whether the steps on both sides of the span leave room for this odd norm."""
        factors = self.values("factor")
        first = max(int(numpy.searchsorted(factors, span[0], "right")) - 1, 0)
        norms = self.values("odd_norm")[first:int(numpy.searchsorted(factors, span[1])) + 1]
        return (float(asymmetry.lower) <= (1 + ODD_NORM_ERROR) * max(norms)
                and float(asymmetry.upper) >= (1 - ODD_NORM_ERROR) * min(norms))


@dataclass
class Item:
    """One statement of a report. It holds on the whole span; but a bifurcation lies within it."""

    report: str
    what: str  # "stable", "unstable" or EXISTS; "three solutions"; or the kind of a bifurcation
    span: Span
    arc: Arc
    m: int | None = None  # of a bifurcation


def arcs_of(diagram: Diagram) -> Iterator[Arc]:
    for number in range(len(diagram.branches)):
        pairs = [(start, end) for _, start, end in segments(diagram, number)
                 if start.factor != end.factor]
        for _, run in groupby(pairs, lambda pair: pair[0].factor < pair[1].factor):
            starts, ends = zip(*run)
            yield Arc(number, sorted([starts[0], *ends], key=lambda station: station.factor))


def multiple_of(diagram: Diagram, report: Verification) -> float:
    """The diagram's factor at the factor 1 of the report."""
    ours, theirs = diagram.far_field, report.far_field
    if ours is None or not ours.coefficients:
        raise InputError("the diagram records no far field to compare with; compute it again")
    if diagram.direction is not None:
        raise InputError("the diagram follows a --direction, not the multiples of one far field")
    if theirs is None:
        raise InputError("the report records no far field")
    terms = ours.coefficients
    largest = max(terms, key=lambda term: abs(terms[term]))
    multiple = theirs[largest] / ours[largest]
    if not theirs.is_close(multiple * ours):
        raise InputError(f"its far field {theirs!r:.200} is no multiple of the diagram's, "
                         f"{ours!r:.200}")
    return multiple


def span_of(factors: Enclosure, multiple: float) -> Span:
    low, high = sorted(multiple * float(end) for end in (factors.lower, factors.upper))
    return low, high


def states_of(report: Verification) -> dict[bool, str]:
    """What is proved of each profile, by whether it breaks the mirror symmetry of its datum.

    The report's first profile comes first."""
    solutions, stable = report.solutions or 0, report.stable_solutions or 0
    first_breaks = solutions > 1 and not report.has_parity
    states = {first_breaks: report.stability or EXISTS}
    if solutions == 3:
        # `stable_solutions` does not say which are stable, if several are of one symmetry.
        kinds = [claim["kind"] for claim in report.content["claims"]]
        is_one_of_each = (kinds.count("branch") or kinds.count("profile")) == 2
        is_stable = stable in ((1, 3) if first_breaks else (2, 3))
        states[not first_breaks] = "stable" if is_stable and is_one_of_each else EXISTS
    return states


def find_arc(diagram: Diagram, report: Verification, span: Span, breaks: bool) -> Arc | None:
    """The one computed curve that a profile of the report can be; None if there is none."""
    arcs = [arc for arc in arcs_of(diagram) if arc.meets(span)]
    if report.far_field is not None and report.far_field.is_even:
        arcs = [arc for arc in arcs if diagram.branches[arc.branch].odd_norm.any() == breaks]
    if breaks and arcs:
        asymmetry = report.asymmetry
        arcs = [arc for arc in arcs if asymmetry is not None and arc.allows(asymmetry, span)]
        if not arcs:
            raise InputError(f"its asymmetric profile is on no branch of the diagram: the odd part "
                             f"has the norm {asymmetry}")
    if len(arcs) > 1:
        raise InputError(f"{len(arcs)} curves of the diagram have its far field and its symmetry, "
                         "and the report does not say which one it is about")
    return arcs[0] if arcs else None


def items_of(diagram: Diagram, name: str, report: Verification) -> list[Item]:
    if not report.proved:
        raise InputError(f'the report says "{report.verdict}", so it has nothing to mark')
    if report.content.get("problem") == "poisson":
        raise InputError("the report is about the Poisson model, and not about a flow")
    if report.factor is None:
        raise InputError("the report does not give its factors; verify the certificate again")
    multiple = multiple_of(diagram, report)
    span = span_of(report.factor, multiple)
    states = states_of(report)
    arcs = [find_arc(diagram, report, span, breaks) for breaks in states]
    items = [Item(name, state, span, arc) for state, arc in zip(states.values(), arcs) if arc]
    if not items:
        factors = " to ".join(dict.fromkeys(f"{end:g}" for end in span))
        raise InputError(f"the diagram has no branch of its symmetry at the factor {factors}")
    if report.solutions == 3:
        items.append(replace(items[0], what="three solutions"))
    point = report.bifurcation
    if point is not None and arcs[0] is not None:
        where = span_of(point.factor, multiple)
        if arcs[0].meets(where):
            items.append(Item(name, point.kind, where, arcs[0], point.m))
    return items


def place(diagram: Diagram, reports: Reports) -> list[Item]:
    """An InputError names the first report that cannot be marked, and says why."""
    items = []
    for name, report in reports:
        with reading(Path(name)):
            items += items_of(diagram, name, report)
    return items
