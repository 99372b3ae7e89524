"""Wall time and peak memory of a program, as a whole and between its lines of progress."""
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


class Failure(Exception):
    """A measurement that could not be made."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    gigabytes: float

    def then(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, max(self.gigabytes, other.gigabytes))


@dataclass(frozen=True)
class Run:
    output: str
    # Each line of standard error with the cost of reaching it, then "" with that of the rest.
    spans: list[tuple[str, Cost]]

    def cost(self, first: int = 0, end: int | None = None) -> Cost:
        costs = [cost for _, cost in self.spans[first:end]]
        return Cost(sum(cost.seconds for cost in costs), max(cost.gigabytes for cost in costs))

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


def measure(command: list[str | Path], threads: int) -> Run:
    """Runs the command, passing its progress on. Any exit status but 0 is a Failure."""
    words = [str(word) for word in command]
    print("==", *words, file=sys.stderr, flush=True)
    limits = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], str(threads))
    spans = []
    with tempfile.TemporaryFile("w+") as output:
        last = time.monotonic()
        try:
            process = subprocess.Popen(words, stdout=output, stderr=subprocess.PIPE, text=True,
                                       errors="replace", env={**os.environ, **limits})
        except OSError as error:
            raise Failure(f"cannot run {words[0]}: {error.strerror}") from error
        with process:
            for line in process.stderr or ():
                now = time.monotonic()
                spans.append((line, Cost(now - last, take_peak(process.pid))))
                last = now
                print(line, end="", file=sys.stderr, flush=True)
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        spans.append(("", Cost(time.monotonic() - last, usage.ru_maxrss * 1024 / 1e9)))
        if process.returncode != 0:
            raise Failure(f"{Path(words[0]).name} ended with status {process.returncode}")
        output.seek(0)
        return Run(output.read(), spans)
