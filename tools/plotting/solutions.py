"""The fields of one file: a certificate, a saved profile, a snapshot or a point of a branch."""
from dataclasses import dataclass
from pathlib import Path

from .certificate import read_certificate
from .errors import reading
from .points import VectorField


@dataclass
class Mode(VectorField):
    eigenvalue: complex  # a negative real part is unstable
    profile: int  # its index in Solutions.profiles


@dataclass
class Solutions:
    profiles: list[VectorField]
    modes: list[Mode]
    command: str  # what wrote the file


def read_solutions(path: Path) -> Solutions:
    with reading(path):
        certificate = read_certificate(path)
    return Solutions([VectorField(blocks) for blocks in certificate.profiles],
                     [Mode(pair.function, pair.value, pair.profile)
                      for pair in certificate.eigenpairs], certificate.command)
