"""The fields of one file: a certificate, a saved profile, a snapshot or a point of a branch."""
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar, overload

import h5py

from .claims import (Claim, field_size, read_claims, read_command, read_eigenvalue, read_factors,
                     read_far_field, read_field, read_kappa, read_version)
from .drawable import Drawable
from .errors import InputError, reading
from .far_field import FarField, as_number, from_parities
from .points import VectorField
from .poisson_model import Poisson, is_poisson, read_poisson

# A list of claims whose fields have more numbers than this is read one claim at a time.
MOST_NUMBERS_AT_ONCE = 1 << 23

Item = TypeVar("Item")


@dataclass
class Mode(VectorField):
    eigenvalue: complex  # a negative real part is unstable
    profile: int  # its index in Solutions.profiles


@dataclass
class Solutions(Drawable):
    """A certificate for an interval of `factors` has profiles for each piece of it. They and their
    modes are given at the middle of their pieces, and `at` gives them anywhere else."""

    profiles: Sequence[VectorField]
    modes: Sequence[Mode]
    command: str  # what wrote the file
    claims: Sequence[Claim] = field(default=(), repr=False)
    file: Path | None = None
    far_field: FarField = field(default_factory=lambda: FarField({}))  # at the factor 1
    factors: tuple[float, float] = (1, 1)
    # What `certificate --json` said, with its forecast, if this is that command's result.
    content: dict[str, Any] = field(default_factory=dict, repr=False)

    def at(self, factor: float) -> "Solutions":
        """The fields of the pieces that hold this factor."""
        low, high = self.factors
        if not low <= as_number("factor", factor) <= high:
            raise ValueError(f"factor must be from {low:g} to {high:g}, not {factor}")
        if low == high or self.file is None:
            return self
        return read_solutions(self.file, factor)


def identity(path: Path) -> tuple[int, int, int]:
    status = path.stat()
    return status.st_ino, status.st_size, status.st_mtime_ns


class OnDemand(Sequence[Item]):
    """The items of a large file. Each is read when it is asked for, and is not kept."""

    def __init__(self, path: Path, claims: list[Claim],
                 read: Callable[[h5py.File, Claim], Item]) -> None:
        self.path, self.claims, self.read = path.absolute(), claims, read
        self.identity = identity(path)

    def __len__(self) -> int:
        return len(self.claims)

    @overload
    def __getitem__(self, index: int) -> Item: ...

    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...

    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        if isinstance(index, slice):
            return [self[each] for each in range(len(self))[index]]
        claim = self.claims[index]
        with reading(self.path):
            if identity(self.path) != self.identity:
                raise InputError("the file has changed since it was opened")
            with h5py.File(self.path, "r") as file:
                return self.read(file, claim)


def read_solutions(path: Path, factor: float | None = None) -> Solutions:
    """Never reads a witness, which is most of a certificate."""
    def is_wanted(claim: Claim, kind: str) -> bool:
        return claim.kind == kind and (factor is None or claim.piece[0] <= factor <= claim.piece[1])

    def factor_of(claim: Claim) -> float:
        return sum(claim.piece) / 2 if factor is None else factor

    with reading(path), h5py.File(path, "r") as file:
        claims = read_claims(file)
        if any(claim.kind == "poisson" for claim in claims):
            raise InputError("a certificate of the Poisson model has no velocity")
        profiles, pairs = ([claim for claim in claims if is_wanted(claim, kind)]
                           for kind in ("profile", "eigenpair"))
        if not profiles:
            raise InputError("the certificate has no profile")
        read_kappa(file)
        # No path leads a program to one factor of an interval.
        saved = path.absolute() if factor is None else None

        def profile(file: h5py.File, claim: Claim) -> VectorField:
            found = VectorField(read_field(file, claim, factor_of(claim)))
            if saved and claim.piece[0] == claim.piece[1]:
                found.saved = saved, profiles.index(claim)
            return found

        def mode(file: h5py.File, claim: Claim) -> Mode:
            assert claim.profile is not None
            return Mode(read_field(file, claim, factor_of(claim)),
                        read_eigenvalue(file, claim, factor_of(claim)),
                        profiles.index(claims[claim.profile]))

        def read_all(listed: list[Claim],
                     read: Callable[[h5py.File, Claim], Item]) -> Sequence[Item]:
            if is_large:
                return OnDemand(path, listed, read)
            return [read(file, claim) for claim in listed]

        size = sum(field_size(file, claim) for claim in profiles + pairs)
        is_large = read_version(file) >= 3 and size > MOST_NUMBERS_AT_ONCE
        far_field = from_parities(enumerate(read_far_field(file, "even")),
                                  enumerate(read_far_field(file, "odd")))
        return Solutions(read_all(profiles, profile), read_all(pairs, mode), read_command(file),
                         claims, saved, far_field if factor is None else factor * far_field,
                         read_factors(file) if factor is None else (1, 1))


def read_certificate(path: Path) -> Solutions | Poisson:
    with reading(path):
        return read_poisson(path) if is_poisson(path) else read_solutions(path)
