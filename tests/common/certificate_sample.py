"""A tiny certificate, written by h5py from docs/format.md alone. It proves nothing."""
import h5py
import numpy


def numbers(start, *shape):
    """Distinct numbers that no float32 holds, the same on every machine."""
    return ((start + numpy.arange(numpy.prod(shape))) / 7.3).reshape(shape) + 0.1


def write_sample(path):
    with h5py.File(path, "w") as file:
        file.attrs.update(format="leray-certificate", version=1, kappa=18.1, swirl=1)
        file["far_field"] = [0, 1.5, -40, 0.1]
        file["profile/poloidal"] = numbers(1, 12, 25)
        file["profile/toroidal"] = numbers(2, 2, 4)
        file["profile/pressure"] = numbers(3, 4, 3)
        file["eigenfunction/poloidal"] = numbers(4, 3, 4)
        file["eigenfunction/toroidal"] = numbers(5, 2, 3)
        file["eigenfunction/pressure"] = numbers(6, 3, 2)
        file["eigenfunction/axial"] = [0.3]
        file["eigenfunction"].attrs["lambda"] = -0.113
        file["witness/majorant"] = numbers(7, 6, 8, 6).astype("f4")
        file["witness"].attrs.update(eta1=0.2, edge=0.49)
        for rank, name in ((2, "even"), (3, "odd")):
            group = file["witness"].create_group(name)
            group.attrs.update(eta2=0.001 * rank, cutoff=5.0 + rank)
            group["modes"] = [[1, 0], [1, 4.2], [2, 3.3], [3, rank]]
            group["directions"] = numbers(10 * rank, rank, 4)
            group["poloidal"] = numbers(11 * rank, rank, 2, 5)
            group["toroidal"] = numbers(12 * rank, rank, 3, 2)
            group["pressure"] = numbers(13 * rank, rank, 1, 4)
        file["witness/odd/axial"] = numbers(8, 3)
        file["witness/odd/shifts"] = numbers(9, 3)
