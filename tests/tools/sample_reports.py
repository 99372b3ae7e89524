"""Reports of leray-verify --json, without their flattened keys, and some made from them."""

import json
from pathlib import Path

FOLDER = Path(__file__).resolve().parent / "reports"


def load(name):
    return json.loads((FOLDER / f"{name}.json").read_text())


def first(report, kind):
    return next(claim for claim in report["claims"] if claim["kind"] == kind)


def wave(frequency):
    """The pitchfork's figures, for a mode of wavenumber 1 whose tail begins at 3. Without a
    frequency it is a circle."""
    report = load("pitchfork")
    tail, disc = first(load("count"), "tail"), first(load("resolvent"), "resolvent")
    tail["constants"]["m0"] = ["3", "3"]
    disc["class"].update(wavenumber=2, swirl=True)
    disc["constants"].update(lambda_bar_imaginary=[str(2 * frequency)] * 2, free_radius=["0", "1"])
    disc["rests_on"] = first(report, "eigenpair")["rests_on"]
    first(report, "bifurcation")["rests_on"] += [len(report["claims"]), len(report["claims"]) + 1]
    report["claims"] += [tail, disc]
    mode = first(report, "eigenpair")
    mode["class"].update(wavenumber=1, swirl=True, complex=frequency > 0)
    report["bifurcation"].update(kind="rotating" if frequency else "circle", m=1)
    report["wavenumber"] = 1
    if frequency:
        first(report, "profile")["class"]["swirl"] = True
        ends = [str(frequency - 1e-4), str(frequency + 1e-4)]
        mode["constants"].update(lambda_bar_imaginary=[str(frequency)] * 2, lambda_imaginary=ends)
        report.update(lambda_imaginary=ends, far_field_lambda_imaginary=ends)
    return report


def unstable_count():
    """The stable count, with one eigenvalue put into the odd class of wavenumber 1."""
    report = load("count")
    part = next(claim for claim in report["claims"]
                if claim.get("class", {}).get("wavenumber") == 1)
    part["constants"]["eigenvalues"] = ["1", "1"]
    part["hypotheses"].append({**part["hypotheses"][0], "name": "negative"})
    constants = first(report, "count")["constants"]
    constants["dimension"] = ["2", "2"]
    del constants["stability_radius"]
    report.update(stability="unstable", stable_solutions=0, stability_radius=None,
                  unstable_dimension=2, counts=[{"m": 1, "parity": "odd", "count": 1}])
    return report


def samples():
    return {**{path.stem: load(path.stem) for path in FOLDER.glob("*.json")},
            "circle": wave(0), "rotating": wave(0.5), "unstable": unstable_count()}
