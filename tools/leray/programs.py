"""Finds leray-solve and leray-verify, and runs them."""
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .errors import ProgramNotFound
from .progress import Relay

BUILD_FOLDERS = {"leray-solve": "solver", "leray-verify": "verifier"}
SECONDS_TO_STOP = 2


def likely_folders(name: str) -> Iterator[Path]:
    """Where the program is if it came with this module, and then the usual prefixes."""
    above = Path(__file__).resolve().parents
    if above[1].name == "tools":
        yield Path(os.environ.get("LERAY_BUILD") or above[2] / "build") / BUILD_FOLDERS[name]
    if len(above) > 4:
        yield above[4] / "bin"  # from PREFIX/lib/python3.X/site-packages/leray
    for prefix in sys.prefix, os.path.expanduser("~/.local"), "/usr/local":
        yield Path(prefix) / "bin"


def find_program(name: str) -> Path:
    """The one that LERAY_SOLVE or LERAY_VERIFY names, or on PATH, or in a likely folder."""
    variable = name.upper().replace("-", "_")
    if os.environ.get(variable):
        found = shutil.which(os.environ[variable])
        if not found:
            raise ProgramNotFound(f"{variable} is {os.environ[variable]!r}, which is no program")
        return Path(found).absolute()
    folders = [*os.get_exec_path(), *map(str, likely_folders(name))]
    found = shutil.which(name, path=os.pathsep.join(folders))
    if not found:
        raise ProgramNotFound(
            f"{name} was not found. pip installs only this module. To get the programs, run in a "
            "checkout of Leray (docs/installation.md lists the libraries that they need):\n"
            "    meson setup build-install --prefix ~/.local -Dtests=false\n"
            "    meson install -C build-install\n"
            f"If you have them, put their folder on PATH, or set {variable} to the program.")
    return Path(found).absolute()


@dataclass
class Outcome:
    status: int  # negative for the signal that ended the program
    output: str
    message: str  # why it failed, in its own words


def stop(child: subprocess.Popen[bytes]) -> None:
    """As Ctrl-C does. A notebook may interrupt only Python, and a program may ignore it."""
    try:
        child.send_signal(signal.SIGINT)
        child.wait(SECONDS_TO_STOP)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()


def run_program(name: str, words: Sequence[str]) -> Outcome:
    """Shows the progress on sys.stderr. Whatever interrupts the wait ends the program too."""
    program = find_program(name)
    with tempfile.TemporaryFile() as output, Relay(name) as relay:
        child = subprocess.Popen([program, *words], stdin=subprocess.DEVNULL, stdout=output,
                                 stderr=relay.inlet)
        try:
            relay.run()
            status = child.wait()
        except BaseException:
            stop(child)
            raise
        output.seek(0)
        message = relay.message()
        if status < 0:
            message = f"{name} was ended by the signal {-status} ({signal.strsignal(-status)})"
        return Outcome(status, output.read().decode(errors="replace"),
                       message or f"{name} exited with status {status}")
