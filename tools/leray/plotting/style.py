"""The settings of matplotlib under which the figures are drawn."""
from collections.abc import Callable

import matplotlib
import matplotlib.style

from ..errors import InputError

HOUSE = {"font.size": 10, "axes.titlesize": 11, "axes.linewidth": 0.6}


def blaming_settings(draw: Callable[[], None], warn: Callable[[str], None]) -> None:
    """Draws under the user's settings. If only they stand in the way, warns and draws without them.

    No list could hold every setting that may fail, so the test is a second attempt. What that one
    raises is the fault of the input."""
    try:
        with matplotlib.rc_context(HOUSE):
            draw()
        return
    except InputError:
        raise
    except Exception as error:
        cause = str(error).strip().partition("\n")[0]
    with matplotlib.style.context(["default", HOUSE]):
        draw()
    warn(f"warning: matplotlib cannot draw with the settings in {matplotlib.matplotlib_fname()} "
         f"({cause}), so this figure has its defaults")
