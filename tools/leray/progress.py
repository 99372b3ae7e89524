"""Carries a program's standard error to Python's, which in a notebook is not a file."""
import codecs
import errno
import fcntl
import os
import re
import shutil
import struct
import sys
import termios
import tty
from collections import deque

ERASE = "\r\033[K"  # a program writes this before it replaces its line of status


def can_rewrite_a_line() -> bool:
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


def open_terminal() -> tuple[int, int]:
    """Both ends of a terminal as wide as the user's, or of a pipe where there is none to be had."""
    try:
        outlet, inlet = os.openpty()
    except OSError:
        return os.pipe()
    tty.setraw(inlet)
    columns, lines = shutil.get_terminal_size()
    fcntl.ioctl(inlet, termios.TIOCSWINSZ, struct.pack("4H", lines, columns, 0, 0))
    return outlet, inlet


class Relay:
    """Give `inlet` to the program as its standard error, then call `run`.

    The programs show a line of status, with the time remaining, only to a terminal. So they get
    one wherever such a line can be shown. Their errors are kept back for an exception."""

    def __init__(self, program: str) -> None:
        self.prefix = f"{program}: "
        self.outlet, self.inlet = open_terminal() if can_rewrite_a_line() else os.pipe()
        self.open_ends = [self.outlet, self.inlet]
        self.status = ""
        self.errors: list[str] = []
        self.last_lines: deque[str] = deque(maxlen=5)

    def __enter__(self) -> "Relay":
        return self

    def __exit__(self, *_: object) -> None:
        self.show_status("")
        for end in self.open_ends:
            os.close(end)

    def run(self) -> None:
        """Returns when the program has closed its standard error."""
        os.close(self.open_ends.pop())
        decoder = codecs.getincrementaldecoder("utf-8")("replace")
        unfinished = ""
        while data := self.read():
            *lines, unfinished = (unfinished + decoder.decode(data)).split("\n")
            for line in lines:
                self.take_line(line.rpartition(ERASE)[2])
            unfinished = unfinished.rpartition(ERASE)[2]
            if re.match(r"\[ *\d+:\d+\] [^\r]*$", unfinished) and can_rewrite_a_line():
                self.show_status(unfinished)
        if unfinished and unfinished != self.status:
            self.take_line(unfinished)

    def message(self) -> str:
        """The program's error, or its last lines if it gave none, as when it cannot be loaded."""
        return "\n".join(self.errors or self.last_lines)

    def read(self) -> bytes:
        try:
            return os.read(self.outlet, 1 << 16)
        except OSError as error:
            if error.errno == errno.EIO:  # how a terminal ends
                return b""
            raise

    def take_line(self, line: str) -> None:
        if line.startswith(self.prefix) and not line.startswith(f"{self.prefix}warning: "):
            self.errors.append(line)
            return
        self.last_lines.append(line)
        self.show_status("")
        self.write(f"{line}\n")

    def show_status(self, text: str) -> None:
        """A notebook knows no code that erases, so blanks cover the line before."""
        if self.status:
            self.write(f"\r{' ' * len(self.status)}\r{text}")
        elif text:
            self.write(text)
        self.status = text

    def write(self, text: str) -> None:
        if sys.stderr is not None:
            print(text, end="", file=sys.stderr, flush=True)
