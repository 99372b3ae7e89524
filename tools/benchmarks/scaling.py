"""How time and memory grow: with the mesh, and with the size of the flow."""
import json
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import h5py

from .blas import Counter
from .measure import Cost, Failure, measure
from .stages import Figure, Setting, Stage, figures

# Seconds and gigabytes from the table to the verdict, by c_2.
TARGETS = {-80.0: (1200, 8)}


def exponents(name: str, size: str, small: Cost, large: Cost, factor: float) -> Iterator[Figure]:
    for what, ratio in [("time", large.seconds / small.seconds),
                        ("memory", large.gigabytes / small.gigabytes)]:
        yield Figure(f"{name}: {what} grows as {size} to the power", math.log(ratio, factor), "")


def spectrum(setting: Setting) -> Iterator[Figure]:
    usual, large = (
        setting.solve("spectrum", setting.far_field, "--odd-only", "--json", "--refine", splits)
        for splits in ("0", "2"))
    factor = json.loads(large.output)["unknowns"] / json.loads(usual.output)["unknowns"]
    yield from figures("spectrum, usual size", usual.cost())
    yield from figures(f"spectrum, {factor:.1f} times", large.cost())
    yield from exponents("spectrum", "size", usual.cost(), large.cost(), factor)


def sizes(name: str, certificate: Path) -> Iterator[Figure]:
    """Totals over the profile and the eigenpair."""
    totals = dict.fromkeys(["coefficients of the fields", "ball modes", "responses",
                            "coefficients of the responses"], 0)

    def add(path: str, item: h5py.HLObject) -> None:
        table = path.rpartition("/")[2]
        if table.startswith(("poloidal", "toroidal")):
            owner = "responses" if item.ndim == 3 else "fields"
            totals[f"coefficients of the {owner}"] += int(item.size)
        elif table in ("modes", "directions"):
            totals["ball modes" if table == "modes" else "responses"] += len(item)

    try:
        with h5py.File(certificate) as file:
            file.visititems(add)
    except OSError as error:
        raise Failure(f"cannot read {certificate}: {error}") from error
    for what, total in totals.items():
        yield Figure(f"{name}: {what}", total, "")
    yield Figure(f"{name}: certificate", certificate.stat().st_size / 1e6, "MB")


def parts(setting: Setting, certificate: Path, verify: bool) -> Iterator[tuple[str, Cost]]:
    yield from zip(["refinement", "witness"], setting.certify(certificate))
    if verify:
        yield "verification", setting.verify(certificate, setting.threads)


def flows(verify: bool, setting: Setting) -> Iterator[Figure]:
    """Each flow from its table to its certificate, or on to the verdict."""
    tools = setting.build / "tools/benchmarks"
    counter = Counter(tools / "libblas_count.so", setting.work / "counts")
    rate = float(measure([tools / "dgemm_rate"], setting.threads).output)
    yield Figure(f"dgemm on {setting.threads} threads, 10^9 operations a second", rate / 1e9, "")
    smallest, *_ = ordered = sorted(set(setting.flows), key=abs)
    first: dict[str, Cost] = {}
    for c_2 in ordered:
        name = f"c_2 = {c_2:g}"
        certificate = setting.work / f"flow{c_2:g}.h5"
        flow = replace(setting, far_field=str(setting.table(f"2,{c_2!r}")), counter=counter)
        whole = Cost(0, 0)
        for part, cost in parts(flow, certificate, verify):
            whole = whole.then(cost)
            yield from figures(f"{name}, {part}", cost)
            yield Figure(f"{name}, {part}: share of dgemm's rate",
                         100 * cost.operations / cost.seconds / rate, "%")
            first.setdefault(part, cost)
            if abs(c_2) > abs(smallest):
                yield from exponents(f"{name}, {part}", "c_2", first[part], cost,
                                     abs(c_2 / smallest))
        yield from sizes(name, certificate)
        if verify:
            yield from figures(f"{name}, table to verdict", whole, *TARGETS.get(c_2, ()))


STAGES: dict[str, Stage] = {"spectrum": spectrum, "certificate": partial(flows, False),
                            "verify": partial(flows, True)}
# The stage certificate is the first part of verify.
DEFAULT_STAGES = ("spectrum", "verify")
