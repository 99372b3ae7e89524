"""Each program at its usual size, and at ten or more times that."""
import json
import math
import shutil
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import h5py
import numpy

from .measure import Cost, Failure
from .stages import Figure, Setting, Stage, figures

FACTOR = 10


def pad(source: Path, target: Path, factor: float, keep_witness: bool) -> float:
    """Copies a certificate, with zeros added to the tables of the profile and the eigenfunction
    so that they hold about `factor` times as many coefficients. Returns the factor reached."""
    before = after = 0
    try:
        shutil.copyfile(source, target)
        with h5py.File(target, "r+") as file:
            for group in file["profile"], file["eigenfunction"]:
                for name in "poloidal", "toroidal", "pressure":
                    table = group.pop(name)[:]
                    extra = [(0, math.ceil(n * math.sqrt(factor)) - n) for n in table.shape]
                    group[name] = numpy.pad(table, extra)
                    before += table.size
                    after += group[name].size
            if not keep_witness:
                file.pop("witness", None)
    except (OSError, KeyError) as error:
        raise Failure(f"cannot pad {source}: {error}") from error
    return after / before


def write_far_field(source: Path, target: Path) -> None:
    """Writes a certificate's far field as a table."""
    try:
        with h5py.File(source) as file:
            rows = [f"{degree},{float(c)!r}\n" for degree, c in enumerate(file["far_field"][:])]
    except (OSError, KeyError) as error:
        raise Failure(f"cannot read {source}: {error}") from error
    target.write_text("".join(rows))


def compare(name: str, usual: Cost, large: Cost, factor: float) -> Iterator[Figure]:
    yield from figures(f"{name}, usual size", usual)
    yield from figures(f"{name}, {factor:.1f} times", large)
    for what, ratio in [("time", large.seconds / usual.seconds),
                        ("memory", large.gigabytes / usual.gigabytes)]:
        yield Figure(f"{name}: {what} grows as size to the power", math.log(ratio, factor), "")


def spectrum(setting: Setting) -> Iterator[Figure]:
    usual, large = (
        setting.solve("spectrum", setting.far_field, "--odd-only", "--json", "--refine", splits)
        for splits in ("0", "2"))
    factor = json.loads(large.output)["unknowns"] / json.loads(usual.output)["unknowns"]
    yield from compare("spectrum", usual.cost(), large.cost(), factor)


def certificate(setting: Setting) -> Iterator[Figure]:
    """The refinement's last level and the witness, resumed from a padded checkpoint."""
    # A checkpoint is resumed only for its own far field.
    setting = replace(setting, far_field=str(setting.work / "resumed.csv"))
    write_far_field(setting.certificate, Path(setting.far_field))
    costs = []
    for factor in 1, FACTOR:
        output = setting.work / f"resumed-{factor}.h5"
        reached = pad(setting.certificate, Path(f"{output}.refinement.checkpoint"), factor, False)
        costs.append(setting.certify(output, "--force"))
    for name, usual, large in zip(["last level of refinement", "witness"], *costs):
        yield from compare(name, usual, large, reached)


def verify(setting: Setting) -> Iterator[Figure]:
    padded = setting.work / "padded.h5"
    factor = pad(setting.certificate, padded, FACTOR, True)
    yield from compare("verification", setting.verify(setting.certificate, setting.threads),
                       setting.verify(padded, setting.threads), factor)


STAGES: dict[str, Stage] = {"spectrum": spectrum, "certificate": certificate, "verify": verify}
