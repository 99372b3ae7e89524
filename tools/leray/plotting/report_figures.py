"""The figures that come from the output of search, spectrum and leray-verify."""
import math
import textwrap
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..errors import InputError
from .layout import CONTINUUM, GREEN, RED, add_legend, add_letters, class_label, class_style

STATUS_COLOURS = {"holds": GREEN, "fails": RED, "not checked": "gray"}


def history(report: dict[str, Any]) -> Figure:
    """The descent, from the table of `leray-solve search --history`."""
    rows = report["steps"]
    if not rows:
        raise InputError("the history has no steps")
    if any(row["format"] != "1" for row in rows):
        raise InputError("the history is cut short, or is not in format 1")

    def column(name: str) -> list[float]:
        return [float(row[name]) for row in rows]

    step = column("step")
    figure = Figure((12, 3.6), layout="constrained")
    eigenvalues, bounds, coefficients = figure.subplots(1, 3, sharex=True)
    eigenvalues.axhline(0, color="black", linewidth=0.6)
    eigenvalues.plot(step, column("lambda"), ".-", label="lowest")
    eigenvalues.plot(step, column("next_lambda"), "--", label="next, or 1/4")
    eigenvalues.set_title(r"odd eigenvalues $\lambda$")
    bounds.step(step, column("gamma"), "k", where="mid", label=r"$\gamma_U$")
    bounds.plot(step, [6 * strain for strain in column("strain")], ".-", label="6 × strain")
    bounds.plot(step, column("curvature"), ".-", label="curvature")
    bounds.set_title("size of the far field")
    names = [name for name in rows[0] if name.startswith("c") and name[1:].isdigit()]
    for index, name in enumerate(names):
        coefficients.plot(step, column(name), label=f"$c_{{{name[1:]}}}$" if index < 8 else None)
    coefficients.set_title("coefficients")
    for axes in (eigenvalues, bounds, coefficients):
        axes.set_xlabel("step")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
    add_letters(figure.axes)
    return figure


def mode_groups(report: dict[str, Any]) -> dict[tuple[int, str], list[complex]]:
    """The eigenvalues by wavenumber and parity. A report without "modes" has only m = 0."""
    groups: dict[tuple[int, str], list[complex]] = {}
    if "modes" in report:
        for mode in sorted(report["modes"], key=lambda mode: mode["m"]):
            groups.setdefault((mode["m"], mode["parity"]), []).append(
                complex(mode["real"], mode["imaginary"]))
        return groups
    return {(0, parity): [complex(real, imaginary) for real, imaginary in report[parity]]
            for parity in ("odd", "even") if report[parity] is not None}


def spectrum(report: dict[str, Any]) -> Figure:
    """Eigenvalues in the complex plane, from `leray-solve spectrum --json`."""
    figure = Figure((8, 4.5), layout="constrained")
    axes = figure.subplots()
    everything = []
    for (m, parity), values in mode_groups(report).items():
        # The conjugate of a mode of wavenumber m is one of wavenumber -m.
        values += [value.conjugate() for value in values
                   if value.imag and value.conjugate() not in values]
        everything += values
        axes.plot([value.real for value in values], [value.imag for value in values],
                  linestyle="none", label=class_label(m, parity), **class_style(m, parity))
    for mode in report.get("modes", []):
        axes.errorbar(mode["real"], mode["imaginary"], xerr=mode.get("error"), linewidth=0.8,
                      color=class_style(mode["m"], mode["parity"])["color"])
    if everything:
        lowest = min(everything, key=lambda value: value.real)
        axes.annotate(f"{lowest.real:.4f}", (lowest.real, lowest.imag), (0, 8),
                      textcoords="offset points", ha="center", fontsize="small")
    everything.append(0j)
    left = min(value.real for value in everything) - 0.08
    right = max(CONTINUUM, *(value.real for value in everything)) + 0.1
    top = max(0.1, 1.3 * max(value.imag for value in everything))
    for start, end, colour, label in ((left, 0, RED, "unstable"),
                                      (CONTINUUM, right, "gray", "continuous\nspectrum")):
        axes.axvspan(start, end, color=colour, alpha=0.12, linewidth=0)
        axes.text((start + end) / 2, 0.93 * top, label, color=colour, ha="center", va="top")
    axes.axhline(0, color="black", linewidth=0.4, zorder=1)
    axes.set(xlim=(left, right), ylim=(-top, top), xlabel=r"Re $\lambda$", ylabel=r"Im $\lambda$")
    add_legend(axes, [axes])
    notes = [report[key] for key in ("stability", "doubt", "examined") if report.get(key)]
    axes.set_title("\n".join(textwrap.fill(note, 90) for note in notes), fontsize="small",
                   parse_math=False)
    return figure


def margins(report: dict[str, Any]) -> Figure:
    """Each hypothesis and its distance from failing, from `leray-verify --json`."""
    hypotheses = report["hypotheses"]
    if not hypotheses:
        raise InputError("the report has no hypotheses")
    figure = Figure((10, 1.2 + 0.3 * len(hypotheses)), layout="constrained")
    axes = figure.subplots()
    amounts = [math.nan if entry["margin"] is None else float(entry["margin"])
               for entry in hypotheses]
    sizes = [abs(amount) for amount in amounts if 0 < abs(amount) < math.inf] or [1.0]
    left = max(min(sizes), 1e-30) / 10
    right = 10 * min(max(sizes), 1e30)
    for row, (entry, amount) in enumerate(zip(hypotheses, amounts)):
        colour = STATUS_COLOURS[entry["status"]]
        end = left if math.isnan(amount) else min(max(abs(amount), left), right)
        axes.barh(row, end - left, left=left, height=0.6, color=colour)
        label = entry["status"] if math.isnan(amount) else f"{amount:.2g}"
        if entry["status"] == "fails" and not math.isnan(amount):
            label = f"fails: {label}"
        axes.annotate(label, (end, row), (4, 0), textcoords="offset points", va="center",
                      color=colour, fontsize="small")
    axes.set_yticks(range(len(hypotheses)),
                    [f"{entry['name']}:  {entry['statement']}" for entry in hypotheses],
                    fontsize="small", parse_math=False)
    axes.set(xscale="log", xlim=(left, right), ylim=(len(hypotheses) - 0.4, -0.6),
             xlabel="size of the margin, each in the units of its own inequality")
    axes.set_title(report["verdict"], parse_math=False)
    axes.grid(axis="x", alpha=0.3)
    axes.set_axisbelow(True)
    return figure
