"""Reads the profile and the eigenpair of a certificate."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy

from .errors import InputError
from .fields import Field, Table

LARGEST_TABLE = 1536 * 2560


@dataclass
class Certificate:
    profile: Field
    eigenfunction: Field | None
    eigenvalue: float | None


def read_array(file: h5py.File, name: str, dimensions: int) -> Table:
    dataset = file.get(name)
    if not isinstance(dataset, h5py.Dataset):
        raise InputError(f"dataset {name} is missing")
    if dataset.ndim != dimensions or max(dataset.size, *dataset.shape) > LARGEST_TABLE:
        raise InputError(f"{name} has the wrong shape")
    values = numpy.asarray(dataset, dtype=float)
    if not numpy.isfinite(values).all():
        raise InputError(f"{name} holds NaN or infinity")
    return values


def read_attribute(group: h5py.Group, name: str) -> Any:
    if name not in group.attrs:
        raise InputError(f"attribute {name} is missing, so this is no Leray certificate")
    value = numpy.asarray(group.attrs[name]).item()
    return value.decode(errors="replace") if isinstance(value, bytes) else value


def read_field(file: h5py.File, group: str) -> Field:
    kappa = float(read_attribute(file, "kappa"))
    if not 0 < kappa < numpy.inf:
        raise InputError("attribute kappa must be positive")
    odd = group == "eigenfunction"
    poloidal, toroidal, pressure = (read_array(file, f"{group}/{name}", 2)
                                    for name in ("poloidal", "toroidal", "pressure"))
    return Field(kappa, odd, poloidal, toroidal, pressure,
                 far_field=numpy.zeros(0) if odd else read_array(file, "far_field", 1),
                 axial=read_array(file, f"{group}/axial", 1).item() if odd else 0.0)


def read_certificate(path: Path) -> Certificate:
    with h5py.File(path, "r") as file:
        if read_attribute(file, "format") != "leray-certificate":
            raise InputError("not a Leray certificate")
        version = read_attribute(file, "version")
        if version != 1:
            raise InputError(f"format version {version} is not supported")
        profile = read_field(file, "profile")
        if "eigenfunction" not in file:
            return Certificate(profile, None, None)
        return Certificate(profile, read_field(file, "eigenfunction"),
                           float(read_attribute(file["eigenfunction"], "lambda")))
