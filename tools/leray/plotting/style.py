"""The settings of matplotlib under which the figures are drawn."""
import io
from collections.abc import Callable
from typing import Any

import matplotlib
import matplotlib.style
from matplotlib.figure import Figure

# TrueType. Many journals refuse the Type 3 fonts that matplotlib embeds by default.
FONTS: dict[str, Any] = {"pdf.fonttype": 42, "ps.fonttype": 42}


def house_style(font_size: float) -> dict[str, Any]:
    small = 0.9 * font_size
    return FONTS | {"font.size": font_size, "axes.titlesize": font_size,
                    "figure.titlesize": font_size, "axes.labelsize": font_size,
                    "xtick.labelsize": small, "ytick.labelsize": small, "legend.fontsize": small,
                    "axes.linewidth": 0.6, "axes.titlepad": 4, "axes.labelpad": 2,
                    "savefig.bbox": "standard"}  # "tight" would change the size


class PaperFigure(Figure):
    """Keeps its style wherever it is shown or saved: matplotlib reads much of that only then."""

    style: dict[str, Any] = FONTS

    def draw(self, renderer: Any) -> None:
        with matplotlib.rc_context(self.style):
            super().draw(renderer)

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        with matplotlib.rc_context(self.style):
            super().savefig(*arguments, **keywords)

    def _repr_png_(self) -> bytes:
        """For a notebook that has not used pyplot."""
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=130)
        return image.getvalue()


def blaming_settings(draw: Callable[[], None], warn: Callable[[str], None]) -> None:
    """Draws under the user's settings. If only they stand in the way, warns and draws without them.

    No list could hold every setting that may fail, so the test is a second attempt. What that one
    raises is the fault of the input."""
    try:
        draw()
        return
    except Exception as error:
        cause = str(error).strip().partition("\n")[0]
    with matplotlib.style.context("default"):
        draw()
    warn(f"warning: matplotlib cannot draw with the settings in {matplotlib.matplotlib_fname()} "
         f"({cause}), so this figure has its defaults")
