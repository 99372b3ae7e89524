"""The report of leray-verify. This only reads it: what is proved is what the verifier said."""
import math
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from pathlib import Path
from typing import Any

from .errors import InputError
from .poisson_model import Poisson
from .reports import Report
from .solutions import Solutions, read_certificate


@dataclass(frozen=True)
class Enclosure:
    """An interval that holds the exact value. Its ends are the report's decimals, unrounded."""

    lower: Decimal
    upper: Decimal

    def __contains__(self, value: float | Decimal) -> bool:
        return self.lower <= Decimal(value) <= self.upper

    def __float__(self) -> float:
        """The middle."""
        return (float(self.lower) + float(self.upper)) / 2

    def __str__(self) -> str:
        return f"[{self.lower}, {self.upper}]"


@dataclass(frozen=True)
class Count:
    """How many eigenvalues of one class lie below the line. -m has as many as m."""

    m: int
    parity: str
    count: int


@dataclass(frozen=True)
class ProvedBifurcation:
    """New solutions branch off the first profile, at a factor within the enclosure."""

    kind: str  # "pitchfork", "circle" or "rotating"
    m: int
    factor: Enclosure


@dataclass(frozen=True)
class Hypothesis:
    name: str
    statement: str
    status: str  # "holds", "fails" or "not checked"
    margin: float  # NaN if it is no inequality, or was not reached
    claim: int | None = None  # its place in the report's claims
    kind: str = ""  # of that claim


def parse_enclosure(ends: list[str] | None) -> Enclosure | None:
    if ends is None:
        return None
    try:
        return Enclosure(*map(Decimal, ends))
    except (InvalidOperation, TypeError):
        raise InputError(f"{ends!r} is no enclosure") from None


def parse_hypothesis(entry: dict[str, Any], claim: int | None = None, kind: str = "") -> Hypothesis:
    margin = math.nan if entry["margin"] is None else float(entry["margin"])
    return Hypothesis(entry["name"], entry["statement"], entry["status"], margin, claim, kind)


class Verification(Report):
    """A conclusion is None unless the verdict is "proved" and the theorem includes it."""

    @property
    def verdict(self) -> str:
        return str(self.content["verdict"])

    @property
    def proved(self) -> bool:
        return self.verdict == "proved"

    @property
    def reason(self) -> str | None:
        """Why it is not proved."""
        return self.content.get("reason")

    def conclusion(self, key: str) -> Any:
        return self.content.get(key) if self.proved else None

    @property
    def eigenvalue(self) -> Enclosure | None:
        """Re lambda."""
        return parse_enclosure(self.conclusion("lambda"))

    @property
    def eigenvalue_imaginary(self) -> Enclosure | None:
        return parse_enclosure(self.conclusion("lambda_imaginary"))

    @property
    def wavenumber(self) -> int | None:
        return self.conclusion("wavenumber")

    @property
    def solutions(self) -> int | None:
        """There are at least so many self-similar solutions."""
        return self.conclusion("solutions")

    @property
    def stability(self) -> str | None:
        """Of the first profile: "stable" or "unstable"."""
        return self.conclusion("stability")

    @property
    def counts(self) -> list[Count] | None:
        """For the first profile, the eigenvalues with Re lambda < `below`. Other classes have 0."""
        entries = self.conclusion("counts")
        if entries is None:
            return None
        return [Count(int(entry["m"]), entry["parity"], int(entry["count"])) for entry in entries]

    @property
    def below(self) -> float | None:
        if self.counts is None:
            return None
        return float(self.content["below"])

    @property
    def unstable_dimension(self) -> int | None:
        return self.conclusion("unstable_dimension")

    @property
    def stable_solutions(self) -> int | None:
        return self.conclusion("stable_solutions")

    @property
    def stability_radius(self) -> Enclosure | None:
        """In L2, of nonlinear stability. Read its lower end."""
        return parse_enclosure(self.conclusion("stability_radius"))

    @property
    def factor(self) -> Enclosure | None:
        """The multiples of the far field for which all the rest holds."""
        return parse_enclosure(self.conclusion("factor"))

    @property
    def bifurcation(self) -> ProvedBifurcation | None:
        entry = self.conclusion("bifurcation")
        factor = None if entry is None else parse_enclosure(entry["factor"])
        if factor is None:
            return None
        return ProvedBifurcation(str(entry["kind"]), int(entry["m"]), factor)

    @property
    def asymmetry(self) -> Enclosure | None:
        """The norm in L2 of the odd part of a profile that breaks its datum's mirror symmetry."""
        return parse_enclosure(self.conclusion("asymmetry"))

    @property
    def far_field_radius(self) -> Enclosure | None:
        """Within its lower end, in the supremum norm, the theorem holds for others of the class."""
        return parse_enclosure(self.conclusion("far_field_radius"))

    @property
    def has_parity(self) -> bool | None:
        """Whether the first profile has mirror symmetry; None if the report does not say."""
        for claim in self.content.get("claims", []):
            if claim["kind"] == "profile":
                return bool(claim["class"]["parity"] != "none")
        return None

    @property
    def hypotheses(self) -> list[Hypothesis]:
        """Those of every claim; or the top level's, in a report that lists no claims."""
        found = [parse_hypothesis(entry, place, claim["kind"])
                 for place, claim in enumerate(self.content.get("claims", []))
                 for entry in claim["hypotheses"]]
        return found or [parse_hypothesis(entry) for entry in self.content["hypotheses"]]

    def summary(self) -> str:
        return f"{self.verdict}: {self.reason}" if self.reason else self.verdict


@dataclass(repr=False)
class Proof(Verification):
    """A report that was just made, with its certificate. It is true only if it is proved."""

    file: Path

    def __bool__(self) -> bool:
        return self.proved

    def open(self) -> Solutions | Poisson:
        return read_certificate(self.file)
