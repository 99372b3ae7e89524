"""Cuts a branch into pieces at its points, and says what is known of the stability of each."""
from collections.abc import Iterator
from itertools import pairwise

import numpy

from ..branches import Bifurcation, Diagram, Station, Step

# In this order, the later of two states is the one that claims less stability.
QUIET, UNRESOLVED, GROWING = range(3)


def state(step: Step) -> int:
    return UNRESOLVED if step.growing is None else GROWING if step.growing else QUIET


def points_after(diagram: Diagram, number: int) -> dict[int, list[Bifurcation]]:
    """The points of a branch in order, by the step before them.

    A fold makes the factor ambiguous, so each goes where it lengthens the curve least."""
    steps = diagram.branches[number].steps
    nodes = numpy.array([[step.factor, step.norm, step.odd_norm] for step in steps])
    span = numpy.ptp(nodes, axis=0)
    unit = numpy.array([span[0], span[1:].max(), span[1:].max()]) + 1e-300
    lengths = numpy.linalg.norm(numpy.diff(nodes, axis=0) / unit, axis=1)
    found = []
    for point in diagram.points if len(steps) > 1 else []:
        if point.branch == number:
            away = numpy.linalg.norm((nodes - [point.factor, point.norm, point.odd_norm]) / unit,
                                     axis=1)
            index = int(((away[:-1] + away[1:]) / (lengths + 1e-300)).argmin())
            found.append((index, away[index] - away[index + 1], point))
    places: dict[int, list[Bifurcation]] = {}
    for index, _, point in sorted(found, key=lambda entry: entry[:2]):
        places.setdefault(index, []).append(point)
    return places


def segments(diagram: Diagram, number: int) -> Iterator[tuple[int, Station, Station]]:
    """The pieces of a branch with their states. A piece is quiet only if a quiet step shows it."""
    branch = diagram.branches[number]
    if branch.origin and branch.steps:
        yield max(state(branch.steps[0]), origin_state(diagram, branch.origin)), \
            branch.origin, branch.steps[0]
    places = points_after(diagram, number) if branch.steps else {}
    for index, (before, after) in enumerate(pairwise(branch.steps)):
        points = places.get(index, [])
        if not points:
            yield max(state(before), state(after)), before, after
            continue
        yield state(before), before, points[0]
        # Between two points the modes were not counted, but some cases leave no doubt.
        sure = any(count is not None and (count >= len(points) or (count, len(points)) == (0, 2))
                   for count in (before.growing, after.growing))
        for first, second in pairwise(points):
            yield GROWING if sure else UNRESOLVED, first, second
        yield state(after), points[-1], after


def origin_state(diagram: Diagram, origin: Bifurcation) -> int:
    """A side branch inherits the modes that grow on both sides of its origin."""
    return min((kind for kind, *ends in segments(diagram, origin.branch)
                if any(end is origin for end in ends)), default=UNRESOLVED)


def curves(diagram: Diagram, number: int) -> list[tuple[int, list[Station]]]:
    """Pieces of one state joined, or their dashes would start afresh at each step."""
    joined: list[tuple[int, list[Station]]] = []
    for kind, start, end in segments(diagram, number):
        if not joined or joined[-1][0] != kind:
            joined.append((kind, [start]))
        joined[-1][1].append(end)
    return joined
