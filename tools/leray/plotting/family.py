"""The flows that share one datum, each as a function of time."""
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy

from ..errors import InputError
from ..evolution import Evolution
from ..fields import Blocks, Sample
from ..solutions import Solutions
from .scene import Scene


@dataclass
class Flow:
    name: str
    # (tau, t) -> U(x / sqrt t, tau) / sqrt t. With t = 1 that is in self-similar variables.
    at: Callable[[float, float], Sample]

    def mirrored(self, name: str) -> "Flow":
        def at(tau: float, time: float) -> Sample:
            field = self.at(tau, time)
            return Sample(field.rho[::-1], -field.z[::-1], field.phi[::-1], -field.vorticity[::-1],
                          -field.stream[::-1])

        return Flow(name, at)


def steady(scene: Scene, name: str, field: Blocks) -> Flow:
    sample = lru_cache(1)(lambda time: scene.sample(field, time))
    return Flow(name, lambda _, time: sample(time))


def evolving(scene: Scene, run: Evolution) -> Flow:
    """Linear in tau between the snapshots."""
    snapshot = lru_cache(2)(run.snapshot)

    @lru_cache(1)  # for the mirror image
    def at(tau: float, time: float) -> Sample:
        index, share = divmod(float(numpy.interp(tau, run.times, range(len(run.times)))), 1)
        before = scene.sample(snapshot(int(index)).blocks, time)
        if share == 0:
            return before
        after = scene.sample(snapshot(int(index) + 1).blocks, time)
        return before.plus(share, after.plus(-1, before))

    return Flow(origin(run.perturb), at)


def origin(perturb: float) -> str:
    return rf"from $U {perturb:+g}\,v$" if perturb else "from $U$"


def profile_flows(scene: Scene, file: Solutions) -> list[Flow]:
    """Each profile, and its mirror image where that is another one with the same far field."""
    flows = []
    for number, profile in enumerate(file.profiles, 1):
        symbol = f"$U^{{({number})}}$" if len(file.profiles) > 1 else "$U$"
        kind = profile.parity.replace("none", "no parity")
        flows.append(steady(scene, f"{symbol}, {kind}", profile.blocks))
        if profile.parity == "none" and profile.far_field.is_even:
            flows.append(flows[-1].mirrored(f"mirror image of {symbol}"))
    return flows


def is_mirrored(run: Evolution) -> bool:
    """Whether the mirror image of the run is the flow from U - perturb v."""
    return run.perturb != 0 and run.parity == "odd"


def run_flows(scene: Scene, runs: Sequence[Evolution]) -> list[Flow]:
    """The profile and the runs. One run alone is joined by its mirror image, if that is a flow."""
    profile = runs[0].start().profiles[0]
    for run in runs[1:]:
        if run.far_field != profile.far_field:
            raise InputError(f"the run in {run.profile_file.parent} has another far field")
    flows = [steady(scene, "$U$", profile.blocks), *(evolving(scene, run) for run in runs)]
    if len(runs) == 1 and is_mirrored(runs[0]):
        flows.append(flows[1].mirrored(f"{origin(-runs[0].perturb)}, by symmetry"))
    return flows
