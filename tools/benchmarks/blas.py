"""The floating-point operations that a program asks of the BLAS."""
import struct
from dataclasses import dataclass
from pathlib import Path

COUNTERS = struct.Struct("=QQ")  # as in blas_count.h


@dataclass(frozen=True)
class Counter:
    library: Path
    counts: Path

    def start(self) -> dict[str, str]:
        """Sets the count to zero. Returns the environment in which a program adds to it."""
        self.counts.write_bytes(COUNTERS.pack(0, 0))
        return {"LD_PRELOAD": str(self.library.resolve()), "LERAY_BLAS_COUNTS": str(self.counts)}

    def operations(self) -> float:
        """One in single precision counts as half, since the processor does two at a time."""
        single, double = COUNTERS.unpack(self.counts.read_bytes())
        return float(single / 2 + double)
