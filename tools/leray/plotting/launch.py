"""Starts the command that draws, or says why matplotlib cannot start."""
import os
import sys


def main(program: str = "leray-plot") -> int:
    # Files are written with no backend, but matplotlib refuses to load if it knows none of this
    # name. A notebook hands its own down to every program that it runs.
    os.environ.pop("MPLBACKEND", None)
    try:
        import matplotlib.figure  # noqa: F401
    except ModuleNotFoundError as missing:
        print(f"{program}: {missing}; install matplotlib for {sys.executable}", file=sys.stderr)
        return 2
    except (OSError, ValueError) as error:
        print(f"{program}: matplotlib cannot start, perhaps because of a matplotlibrc: {error}",
              file=sys.stderr)
        return 2
    from . import command
    return command.main(program)
