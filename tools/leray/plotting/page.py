"""Lays a sheet out as a figure of a given size."""
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

from ..errors import InputError
from ..fields import Table
from .marks import add_colour_bar, legend_entries
from .settings import WIDTHS, Settings, parse_size
from .sheet import Film, Panel, Sheet, letter
from .style import PaperFigure, house_style

MARGINS = 0.9  # inches, roughly, for the outer labels and a colour bar
MOST_STACKED = 6
LONE_WIDTH = 4.8  # inches, by default, for one column of panels


def in_rows(panels: Sequence[Panel], columns: int) -> list[list[Panel]]:
    rows: list[list[Panel]] = []
    for panel in panels:
        if not rows or len(rows[-1]) == columns or panel.wide or rows[-1][0].wide:
            rows.append([])
        rows[-1].append(panel)
    return rows


def fitted_rows(sheet: Sheet, panels: Sequence[Panel], width: float) -> list[list[Panel]]:
    """The sheet's own rows where they fit. Else its columns become the rows, if those fit; or the
    panels are stacked, unless that would outgrow any page."""
    rows = in_rows(panels, sheet.columns)
    fitting = int((width - MARGINS) / sheet.narrowest)
    if len(rows[0]) <= fitting:
        return rows
    if 1 < len(rows) <= fitting and len(rows[-1]) == sheet.columns:
        return [list(column) for column in zip(*rows)]
    if len(panels) > MOST_STACKED:
        return rows
    return in_rows(panels, max(fitting, 1) if len(panels) > 3 else 1)


class Page:
    """The figure of a sheet. Unless a height is given, it is as tall as its panels' shapes ask."""

    def __init__(self, sheet: Sheet, settings: Settings) -> None:
        self.settings = settings
        self.panels = sheet.choose(settings.panels)
        width, height = parse_size(settings.size)
        if settings.columns:
            self.rows = in_rows(self.panels, settings.columns)
        else:
            self.rows = fitted_rows(sheet, self.panels, width or WIDTHS["page"])
        self.columns = max(map(len, self.rows))
        if width is None:
            width = LONE_WIDTH if self.columns == 1 and not self.panels[0].wide else WIDTHS["page"]
        self.legend_height = 0.0
        style = house_style(settings.font_size or (8 if width < LONE_WIDTH else 9))
        with matplotlib.rc_context(style):
            ample = 3 + sum(1.5 + width * self.shape(row) + row[0].least_height
                            for row in self.rows)
            self.figure = PaperFigure((width, height or ample), layout="constrained")
            self.figure.style = style
            self.renderer = FigureCanvasAgg(self.figure).get_renderer()
            self.axes = self.add_panels()
            self.set_heading(sheet.title)
            self.add_legend()
            self.fit(height is None)

    def shape(self, row: list[Panel]) -> float:
        """The row's height over the width of the figure, without the margins."""
        return max(panel.shape for panel in row) / (1 if row[0].wide else self.columns)

    def add_panels(self) -> list[Axes]:
        grid = self.figure.add_gridspec(len(self.rows), self.columns,
                                        height_ratios=list(map(self.shape, self.rows)))
        added = {}
        for index, row in enumerate(self.rows):
            below = self.rows[index + 1] if index + 1 < len(self.rows) else []
            for column, panel in enumerate(row):
                place = grid[index, :] if panel.wide else grid[index, column]
                axes = self.figure.add_subplot(place, projection=panel.projection)
                image = panel.draw(axes)
                ends_its_scale = panel is row[-1] or row[column + 1].bar is not panel.bar
                if panel.bar and image is not None and ends_its_scale:
                    add_colour_bar(axes, image, panel.bar)
                if panel.x is not None and column < len(below) and below[column].x == panel.x:
                    axes.tick_params(labelbottom=False)
                    axes.xaxis.label.set_visible(False)
                if panel.y is not None and column > 0 and row[column - 1].y == panel.y:
                    axes.tick_params(labelleft=False)
                    axes.yaxis.label.set_visible(False)
                if panel.own_legend and legend_entries([axes]):
                    axes.legend()
                added[panel] = axes
        return [added[panel] for panel in self.panels]

    def wrap(self, text: str, inches: float) -> str:
        """Breaks the lines at blanks outside formulas."""
        def fits(line: str) -> bool:
            probe = Text(text=line)
            probe.set_figure(self.figure)
            return bool(probe.get_window_extent(self.renderer).width <= inches * self.figure.dpi)

        lines = []
        for paragraph in text.split("\n"):
            if fits(paragraph):
                lines.append(paragraph)
                continue
            first, *words = re.findall(r"(?:\\\$|\$[^$]*\$|\S)+", paragraph)
            lines.append(first)
            for word in words:
                if fits(f"{lines[-1]} {word}"):
                    lines[-1] += f" {word}"
                else:
                    lines.append(word)
        return "\n".join(lines)

    def set_heading(self, title: str) -> None:
        text = title if self.settings.title is None else self.settings.title
        if not text:
            return
        width = self.figure.get_figwidth()
        if self.figure.texts:
            self.figure.texts[0].set_text(self.wrap(text, width - 0.15))
        else:
            self.figure.suptitle(self.wrap(text, width - 0.15), x=0.05 / width, ha="left")

    def add_legend(self) -> None:
        """Below the panels, in as many columns as fit."""
        entries = legend_entries(axes for axes, panel in zip(self.axes, self.panels)
                                 if not panel.own_legend)
        width = self.figure.get_figwidth()
        labels = [self.wrap(label, width - 0.6) for label in entries]
        for columns in range(min(len(labels), 5), 0, -1):
            legend = self.figure.legend(entries.values(), labels, loc="lower center", ncols=columns,
                                        frameon=False, borderaxespad=0.1, columnspacing=1.2,
                                        labelspacing=0.3)
            extent = legend.get_window_extent(self.renderer)
            self.legend_height = extent.height / self.figure.dpi + 0.06
            if extent.width <= width * self.figure.dpi or columns == 1:
                return
            legend.remove()

    def set_height(self, inches: float) -> None:
        self.figure.set_figheight(inches)
        share = min(self.legend_height / inches, 0.99)
        engine: Any = self.figure.get_layout_engine()
        engine.set(rect=(0, share, 1, 1 - share), wspace=0.01, hspace=0.01)

    def measure(self) -> list[Table]:
        """Lays the panels out, and gives their widths and heights in inches."""
        engine: Any = self.figure.get_layout_engine()
        with warnings.catch_warnings():
            warnings.filterwarnings("error", "constrained_layout not applied")
            try:
                engine.execute(self.figure)
            except UserWarning:
                raise InputError("size: the panels do not fit; give a larger size, fewer panels "
                                 "or a smaller font") from None
        return [axes.get_position(original=True).size * self.figure.get_size_inches()
                for axes in self.axes]

    def fit(self, free_height: bool) -> None:
        # A panel of fixed aspect would shrink within its place, and hide how large that is.
        flat = [axes for axes, panel in zip(self.axes, self.panels) if not panel.projection]
        aspects = [axes.get_aspect() for axes in flat]
        for axes in flat:
            axes.set_aspect("auto")
        self.set_height(self.figure.get_figheight())
        titles = [f"({letter(index)}) {panel.title}" if len(self.panels) > 1 else panel.title
                  for index, panel in enumerate(self.panels)]
        for axes, title in zip(self.axes, titles):
            axes.set_title(title, loc="left")
        sizes = self.measure()
        wrapped = [self.wrap(title, width + 0.05) for title, (width, _) in zip(titles, sizes)]
        if wrapped != titles:
            for axes, title in zip(self.axes, wrapped):
                axes.set_title(title, loc="left")
            sizes = self.measure()
        if free_height:
            spare = {panel: height - max(width * panel.shape, panel.least_height)
                     for panel, (width, height) in zip(self.panels, sizes)}
            self.set_height(self.figure.get_figheight()
                            - sum(min(spare[panel] for panel in row) for row in self.rows))
        self.measure()
        for axes, aspect in zip(flat, aspects):
            axes.set_aspect(aspect)

    def redraw(self, sheet: Sheet) -> None:
        """Shows another sheet of a film, in the same layout."""
        with matplotlib.rc_context(self.figure.style):
            self.set_heading(sheet.title)
            for axes, panel in zip(self.axes, sheet.choose(self.settings.panels)):
                for artist in [*axes.images, *axes.collections, *axes.texts, *axes.lines]:
                    artist.remove()
                panel.draw(axes)


def frames(film: Film, settings: Settings) -> Iterator[PaperFigure]:
    """One figure, redrawn for each sheet."""
    sheets = film.sheets()
    page = Page(next(sheets), settings)
    page.figure.set_layout_engine("none")
    yield page.figure
    for sheet in sheets:
        page.redraw(sheet)
        yield page.figure
