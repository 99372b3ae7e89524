"""The fields of one file: a certificate, a saved profile, a snapshot or a point of a branch."""
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar, overload

import h5py

from .certificate import (Claim, field_size, read_claims, read_command, read_eigenvalue,
                          read_field, read_kappa, read_version)
from .errors import InputError, reading
from .points import VectorField

# A list of claims whose fields have more numbers than this is read one claim at a time.
MOST_NUMBERS_AT_ONCE = 1 << 23

Item = TypeVar("Item")


@dataclass
class Mode(VectorField):
    eigenvalue: complex  # a negative real part is unstable
    profile: int  # its index in Solutions.profiles


@dataclass
class Solutions:
    profiles: Sequence[VectorField]
    modes: Sequence[Mode]
    command: str  # what wrote the file
    claims: Sequence[Claim] = ()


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


def read_solutions(path: Path) -> Solutions:
    """Never reads a witness, which is most of a certificate."""
    with reading(path), h5py.File(path, "r") as file:
        claims = read_claims(file)
        if any(claim.kind == "poisson" for claim in claims):
            raise InputError("a certificate of the Poisson model has no velocity")
        places = [index for index, claim in enumerate(claims) if claim.kind == "profile"]
        if not places:
            raise InputError("the certificate has no profile")
        read_kappa(file)

        def profile(file: h5py.File, claim: Claim) -> VectorField:
            return VectorField(read_field(file, claim))

        def mode(file: h5py.File, claim: Claim) -> Mode:
            assert claim.profile is not None
            return Mode(read_field(file, claim), read_eigenvalue(file, claim),
                        places.index(claim.profile))

        profiles = [claims[index] for index in places]
        pairs = [claim for claim in claims if claim.kind == "eigenpair"]
        size = sum(field_size(file, claim) for claim in profiles + pairs)
        if read_version(file) >= 3 and size > MOST_NUMBERS_AT_ONCE:
            return Solutions(OnDemand(path, profiles, profile), OnDemand(path, pairs, mode),
                             read_command(file), claims)
        return Solutions([profile(file, claim) for claim in profiles],
                         [mode(file, claim) for claim in pairs], read_command(file), claims)
