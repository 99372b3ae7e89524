"""Reads the profiles and the eigenpairs of a certificate, of version 1 or 2."""
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy

from .errors import InputError
from .fields import Blocks, Field, Table

LARGEST_TABLE = 3072 * 5120
LARGEST_WAVENUMBER = 64
LONGEST_LIST = 16


@dataclass
class Eigenpair:
    profile: int  # its index in Certificate.profiles
    value: complex  # a float if it is real
    function: Blocks


@dataclass
class Certificate:
    profiles: list[Blocks]
    eigenpairs: list[Eigenpair]
    command: str = ""

    @property
    def profile(self) -> Blocks:
        return self.profiles[0]

    @property
    def eigenfunction(self) -> Blocks | None:
        return self.eigenpairs[0].function if self.eigenpairs else None

    @property
    def eigenvalue(self) -> complex | None:
        return self.eigenpairs[0].value if self.eigenpairs else None


def read_array(file: h5py.Group, name: str, dimensions: int) -> Table:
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


def read_integer(group: h5py.Group, name: str, least: int, most: int) -> int:
    value = read_attribute(group, name)
    if value not in range(least, most + 1):
        raise InputError(f"attribute {name} must be an integer from {least} to {most}")
    return int(value)


def read_parts(group: h5py.Group, name: str, dimensions: int) -> Table:
    """A dataset with its imaginary part. Either may be absent, or smaller than the other."""
    parts = [read_array(group, each, dimensions) if each in group
             else numpy.zeros((0,) * dimensions) for each in (name, f"{name}_imaginary")]
    shape = numpy.maximum(parts[0].shape, parts[1].shape)
    if shape.prod() > LARGEST_TABLE:
        raise InputError(f"{name} has the wrong shape")
    real, imaginary = (numpy.pad(part, [(0, extra) for extra in shape - part.shape])
                       for part in parts)
    return real + 1j * imaginary if imaginary.any() else real


def read_blocks(file: h5py.File, name: str, kappa: float, is_profile: bool) -> Blocks:
    group = file[name]
    wavenumber = read_integer(group, "wavenumber", 0, 0 if is_profile else LARGEST_WAVENUMBER)
    blocks = []
    for parity, far_name in ("even", "far_field"), ("odd", "far_field_odd"):
        if not read_integer(group, f"has_{parity}", 0, 1):
            continue
        far_field = read_parts(file, far_name, 1) if is_profile else numpy.zeros(0)
        poloidal, toroidal, pressure = (read_parts(group, f"{parity}/{table}", 2)
                                        for table in ("poloidal", "toroidal", "pressure"))
        axial = read_parts(group, f"{parity}/axial", 1)
        blocks.append(Field(kappa, parity == "odd", poloidal, toroidal, pressure, far_field,
                            axial.item() if axial.size else 0.0, wavenumber, is_profile))
    if not blocks:
        raise InputError(f"{name} has neither parity")
    return blocks if len(blocks) > 1 else blocks[0]


def read_version_2(file: h5py.File, kappa: float) -> Certificate:
    profiles = [read_blocks(file, f"profiles/{index}", kappa, True)
                for index in range(read_integer(file, "profile_count", 1, LONGEST_LIST))]
    eigenpairs = []
    for index in range(read_integer(file, "eigenpair_count", 0, LONGEST_LIST)):
        name = f"eigenpairs/{index}"
        value = complex(*(float(read_attribute(file[name], part))
                          for part in ("lambda", "lambda_imaginary")))
        eigenpairs.append(Eigenpair(read_integer(file[name], "profile", 0, len(profiles) - 1),
                                    value if value.imag else value.real,
                                    read_blocks(file, name, kappa, False)))
    return Certificate(profiles, eigenpairs)


def read_version_1(file: h5py.File, kappa: float) -> Certificate:
    def field(group: str, odd: bool, far_field: Table, axial: float) -> Field:
        poloidal, toroidal, pressure = (read_array(file, f"{group}/{name}", 2)
                                        for name in ("poloidal", "toroidal", "pressure"))
        return Field(kappa, odd, poloidal, toroidal, pressure, far_field, axial)

    profile = field("profile", False, read_array(file, "far_field", 1), 0.0)
    if "eigenfunction" not in file:
        return Certificate([profile], [])
    function = field("eigenfunction", True, numpy.zeros(0),
                     read_array(file, "eigenfunction/axial", 1).item())
    value = float(read_attribute(file["eigenfunction"], "lambda"))
    return Certificate([profile], [Eigenpair(0, value, function)])


def read_version(file: h5py.File) -> int:
    if read_attribute(file, "format") != "leray-certificate":
        raise InputError("not a Leray certificate")
    version = read_attribute(file, "version")
    if version not in (1, 2):
        raise InputError(f"format version {version} is not supported")
    return int(version)


def read_command(file: h5py.File) -> str:
    return str(read_attribute(file, "command")) if "command" in file.attrs else ""


def read_certificate(path: Path) -> Certificate:
    with h5py.File(path, "r") as file:
        version = read_version(file)
        if version == 2 and "poisson" in file:
            raise InputError("a certificate of the Poisson model has no velocity")
        kappa = float(read_attribute(file, "kappa"))
        if not 0 < kappa < numpy.inf:
            raise InputError("attribute kappa must be positive")
        certificate = (read_version_1 if version == 1 else read_version_2)(file, kappa)
        certificate.command = read_command(file)
        return certificate
