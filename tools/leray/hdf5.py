"""Reads the numbers and attributes of an HDF5 file, and refuses those of the wrong shape."""
from typing import Any

import h5py
import numpy

from .errors import InputError
from .fields import Table

LARGEST_TABLE = 3072 * 5120  # numbers in a matrix
LARGEST_CLAIM = 1 << 28  # and in a stack of them


def most_numbers(dimensions: int) -> int:
    return LARGEST_CLAIM if dimensions > 2 else LARGEST_TABLE


def read_array(group: h5py.Group, name: str, dimensions: int) -> Table:
    dataset = group.get(name)
    if not isinstance(dataset, h5py.Dataset):
        raise InputError(f"dataset {name} is missing")
    if dataset.ndim != dimensions or max(dataset.size, *dataset.shape) > most_numbers(dimensions):
        raise InputError(f"{name} has the wrong shape")
    values = numpy.asarray(dataset, dtype=float)
    if not numpy.isfinite(values).all():
        raise InputError(f"{name} holds NaN or infinity")
    return values


def read_parts(group: h5py.Group, name: str, dimensions: int) -> Table:
    """A dataset with its imaginary part. Either may be absent, or smaller than the other."""
    parts = [read_array(group, each, dimensions) if each in group
             else numpy.zeros((0,) * dimensions) for each in (name, f"{name}_imaginary")]
    shape = numpy.maximum(parts[0].shape, parts[1].shape)
    if shape.prod() > most_numbers(dimensions):
        raise InputError(f"{name} has the wrong shape")
    real, imaginary = (numpy.pad(part, [(0, extra) for extra in shape - part.shape])
                       for part in parts)
    return real + 1j * imaginary if imaginary.any() else real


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
