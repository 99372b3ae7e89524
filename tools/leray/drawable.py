"""What lets a result draw itself. matplotlib is loaded only then."""
from typing import TYPE_CHECKING, Any

from .fields import Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Drawable:
    """`figure` names one of the figures of docs/pictures.md; each result has its own default.

    The other keywords are the options of leray-plot, such as size="column" or panels="ab"."""

    def plot(self, ax: "Axes | None" = None, figure: str | None = None, panel: str | None = None,
             **options: Any) -> "Axes":
        """Draws one panel, by default the main one, in these axes or in a new figure of pyplot."""
        from .plotting import methods
        return methods.plot(self, ax, figure, panel, options)

    def figure(self, figure: str | None = None, **options: Any) -> "Figure":
        """The whole figure. Its savefig embeds fonts that journals accept."""
        from .plotting import methods
        return methods.whole_figure(self, figure, options)

    def table(self, figure: str | None = None, **options: Any) -> dict[str, Table]:
        """The figure's data, as an array for each column."""
        from .plotting import methods
        return methods.table(self, figure, options)
