"""The claims of a report, and which of them speak of one solution."""
from decimal import Decimal
from typing import Any

Entry = dict[str, Any]


class Ledger:
    def __init__(self, report: Entry) -> None:
        self.report = report
        self.claims: list[Entry] = report["claims"]
        self.is_interval = any(claim["kind"] == "branch" for claim in self.claims)
        # By the index of a profile: the number of its solution, and whether it is its first piece.
        self._places = {claim["index"]: (claim["index"], True) for claim in self.of_kind("profile")}
        for branch in self.of_kind("branch"):
            for k, piece in enumerate(self.supports(branch, "profile")):
                self._places[piece["index"]] = (branch["index"], k == 0)

    def of_kind(self, kind: str) -> list[Entry]:
        return [claim for claim in self.claims if claim["kind"] == kind]

    def supports(self, claim: Entry, kind: str) -> list[Entry]:
        return [self.claims[at] for at in claim["rests_on"] if self.claims[at]["kind"] == kind]

    def solution(self, claim: Entry) -> int:
        return int(self._places[claim["profile"]][0])

    def leads(self, claim: Entry) -> bool:
        """A theorem quotes the claims of a branch's first piece, for all of them."""
        return bool(self._places[claim["profile"]][1])

    def hull(self, claim: Entry, name: str) -> tuple[Decimal, Decimal]:
        """A constant's enclosure, over the like claims of every piece."""
        like = self._like(claim)
        return (min(Decimal(other["constants"][name][0]) for other in like),
                max(Decimal(other["constants"][name][1]) for other in like))

    def first_like(self, claim: Entry) -> Entry:
        """The claim of the first piece that stands for this one."""
        if self.leads(claim):
            return claim
        return next(other for other in self._like(claim) if self.leads(other))

    def _like(self, claim: Entry) -> list[Entry]:
        if not self.is_interval:
            return [claim]
        return [other for other in self.of_kind(claim["kind"])
                if self._likeness(other) == self._likeness(claim)]

    def _likeness(self, claim: Entry) -> list[object]:
        space = claim.get("class", {})
        return [self.solution(claim), requires(claim, "unstable"), claim["constants"].get("below"),
                *(space.get(key) for key in ("wavenumber", "parity", "swirl"))]


def requires(claim: Entry, name: str) -> bool:
    return any(hypothesis["name"] == name for hypothesis in claim["hypotheses"])
