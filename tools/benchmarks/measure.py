"""Wall time and peak memory of a program, as a whole and between its lines of progress."""
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from functools import reduce
from pathlib import Path

from .blas import Counter


class Failure(Exception):
    """A measurement that could not be made."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float
    operations: float = 0  # in the BLAS, if they were counted

    def then(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, max(self.gigabytes, other.gigabytes),
                    self.operations + other.operations)


@dataclass(frozen=True)
class Run:
    output: str
    # Each line of standard error with the cost of reaching it, then "" with that of the rest.
    spans: list[tuple[str, Cost]]

    def cost(self, first: int = 0, end: int | None = None) -> Cost:
        return reduce(Cost.then, [cost for _, cost in self.spans[first:end]])

    def split_after_last(self, pattern: str) -> tuple[Cost, Cost]:
        """The cost up to the last line that matches, and the cost from there on."""
        matches = [i for i, (line, _) in enumerate(self.spans) if re.search(pattern, line)]
        if not matches:
            raise Failure(f"no line of progress matches {pattern!r}")
        return self.cost(end=matches[-1] + 1), self.cost(first=matches[-1] + 1)


def take_peak(process: int) -> float:
    """The peak resident memory since the last call. It is 0 if the process is already ending,
    and the kernel then reports that peak at the exit."""
    try:
        found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    except OSError:
        return 0
    try:
        Path(f"/proc/{process}/clear_refs").write_text("5")
    except OSError:
        pass  # Later peaks then include this one, which errs on the high side.
    return int(found[1]) * 1024 / 1e9 if found else 0


def measure(command: list[str | Path], threads: int, counter: Counter | None = None) -> Run:
    """Runs the command, passing its progress on. Any exit status but 0 is a Failure."""
    words = [str(word) for word in command]
    print("==", *words, file=sys.stderr, flush=True)
    variables = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], str(threads))
    if counter:
        if not counter.library.exists():
            raise Failure(f"{counter.library} has not been built")
        variables |= counter.start()
    spans = []
    marks = [(time.monotonic(), 0.0)]

    def end_span(line: str, gigabytes: float) -> None:
        marks.append((time.monotonic(), counter.operations() if counter else 0))
        seconds, operations = (now - last for last, now in zip(*marks[-2:]))
        spans.append((line, Cost(seconds, gigabytes, operations)))

    with tempfile.TemporaryFile("w+") as output:
        try:
            process = subprocess.Popen(words, stdout=output, stderr=subprocess.PIPE, text=True,
                                       errors="replace", env={**os.environ, **variables})
        except OSError as error:
            raise Failure(f"cannot run {words[0]}: {error.strerror}") from error
        with process:
            for line in process.stderr or ():
                end_span(line, take_peak(process.pid))
                print(line, end="", file=sys.stderr, flush=True)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        last_peak = usage.ru_maxrss * 1024 / 1e9
        end_span("", last_peak)
        if process.returncode != 0:
            raise Failure(f"{Path(words[0]).name} ended with status {process.returncode}")
        output.seek(0)
        return Run(output.read(), [(line, replace(cost, gigabytes=cost.gigabytes or last_peak))
                                   for line, cost in spans])
