"""The methods plot, figure and table of every result."""
import os
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar

from matplotlib.axes import Axes

from ..evolution import Evolution
from ..fields import Table
from ..files import read_file
from ..verification import Verification
from .catalogue import ANIMATIONS, figures_of
from .marks import add_colour_bar, legend_entries
from .page import Page
from .scene import Scene
from .settings import BadOption, Settings
from .sheet import Sheet
from .style import PaperFigure
from .tables import as_array, columns_of
from .theorems import Reports

CELLS = 400  # across an image
PREFERRED = ("counts", "overview")  # over a result's first figure
OF_WHOLE_FIGURES = ("size", "panels", "columns", "font_size")

Result = TypeVar("Result")


def companion(name: str, kind: type[Result], given: object) -> Result:
    if isinstance(given, (str, os.PathLike)):
        given = read_file(Path(given))
    if not isinstance(given, kind):
        raise TypeError(f"{name} must be a {kind.__name__} or its path, not {type(given).__name__}")
    return given


def one_or_more(given: Any) -> list[Any]:
    return [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)


def named_reports(given: Any) -> Reports:
    """A report is known by its path, or else by its place in the list."""
    return [(os.fspath(each) if isinstance(each, (str, os.PathLike)) else f"proved[{index}]",
             companion("proved", Verification, each))
            for index, each in enumerate(one_or_more(given))]


def find_sheet(content: Any, name: str | None, options: dict[str, Any]) -> tuple[Sheet, Settings]:
    known = [each.name for each in fields(Settings)] + ["beside", "counts", "proved"]
    for keyword in options:
        if keyword not in known:
            raise TypeError(f"{keyword} is no option of a figure; those are {', '.join(known)}")
    runs, proof = one_or_more(options.pop("beside", [])), options.pop("counts", None)
    proved = named_reports(options.pop("proved", []))
    settings = Settings(**options)
    figures = figures_of(content, Scene(settings.width, settings.height, CELLS), settings,
                         [companion("beside", Evolution, run) for run in runs],
                         None if proof is None else companion("counts", Verification, proof),
                         proved)
    stills = [each for each in figures if each not in ANIMATIONS]
    if name is None:
        name = next(each for each in [*PREFERRED, *stills] if each in stills)
    if name not in stills:
        raise BadOption("figure", f"{name!r} is none of {', '.join(stills)}")
    sheet = figures[name]()
    assert isinstance(sheet, Sheet)
    return sheet, settings


def plot(content: Any, axes: Axes | None, name: str | None, letter: str | None,
         options: dict[str, Any]) -> Axes:
    if axes is not None and not isinstance(axes, Axes):
        raise TypeError(f"ax must be one pair of matplotlib's axes, not {type(axes).__name__}")
    if letter is not None and not (isinstance(letter, str) and len(letter) == 1):
        raise BadOption("panel", f"give one letter, not {letter!r}")
    for keyword in OF_WHOLE_FIGURES:
        if keyword in options:
            raise TypeError(f"{keyword} is an option of the method figure; plot draws one panel")
    sheet, settings = find_sheet(content, name, options)
    panel = sheet.choose(letter)[0] if letter else sheet.panels[sheet.main]
    if axes is None:
        from matplotlib import pyplot
        figure = pyplot.figure(FigureClass=PaperFigure, layout="constrained")
        axes = figure.add_subplot(projection=panel.projection)
    if (axes.name == "3d") != (panel.projection == "3d"):
        raise BadOption("ax", f"this panel needs axes with projection={panel.projection!r}")
    image = panel.draw(axes)
    if panel.bar and image is not None:
        add_colour_bar(axes, image, panel.bar)
    title = "\n".join(filter(None, [sheet.title, panel.title]))
    axes.set_title(title if settings.title is None else settings.title, loc="left",
                   fontsize="medium", wrap=True)
    entries = legend_entries([axes])
    if entries:
        axes.legend(entries.values(), entries, fontsize="x-small")
    return axes


def whole_figure(content: Any, name: str | None, options: dict[str, Any]) -> PaperFigure:
    return Page(*find_sheet(content, name, options)).figure


def table(content: Any, name: str | None, options: dict[str, Any]) -> dict[str, Table]:
    sheet, settings = find_sheet(content, name, options)
    return {name: as_array(values) for name, values in columns_of(sheet, settings.panels).items()}
