"""A released name of leray.fields."""
import sys
from pathlib import Path

# A program may have loaded this file by its path, with no search path that leads to leray.
TOOLS = str(Path(__file__).resolve().parents[1])
if TOOLS not in sys.path:
    sys.path.append(TOOLS)

from leray.fields import *  # noqa: E402,F401,F403
