"""Tiny certificates, written by h5py from docs/format.md alone. They prove nothing."""
import h5py
import numpy


def numbers(start, *shape):
    """Distinct numbers that no float32 holds, the same on every machine."""
    return ((start + numpy.arange(numpy.prod(shape))) / 7.3).reshape(shape) + 0.1


def write_solution(group, start, wavenumber, parities, is_eigenpair):
    """A profile or an eigenpair with its inverse, and two directions in each parity."""
    rank = 2 * len(parities)
    group.attrs.update(wavenumber=wavenumber, has_even=int("even" in parities),
                       has_odd=int("odd" in parities), swirl=1, has_inverse=1)
    inverse = group.create_group("inverse")
    inverse.attrs.update(majorant=int(is_eigenpair), eta2=0.001 * start)
    for suffix in ("", "_imaginary") if is_eigenpair else ("",):
        for parity in parities:
            for name in ("poloidal", "toroidal", "pressure", "axial"):
                start += 1
                path = f"{parity}/{name}{suffix}"
                if name != "axial":
                    group[path] = numbers(start, *((12, 25) if start == 2 else (2, 3)))
                    inverse[path] = numbers(-start, rank, 3, 2)
                elif wavenumber + (parity == "odd") == 1:
                    group[path] = numbers(start, 1)
                    inverse[path] = numbers(-start, rank)
            inverse[f"{parity}/directions{suffix}"] = numbers(10 * start, 2, 3)
        if is_eigenpair:
            inverse["shifts" + suffix] = numbers(20 * start, rank)
    for index, parity in enumerate(parities):
        inverse[parity].attrs["cutoff"] = 5.0 + index
        inverse[parity]["modes"] = [[1, 0], [1, 4.2], [2, 3.3 + index]]


def write_sample(path):
    """An even profile, one of no parity, and a complex eigenpair of wavenumber 1."""
    with h5py.File(path, "w") as file:
        file.attrs.update(format="leray-certificate", version=2, kappa=18.1, profile_count=2,
                          eigenpair_count=1, majorant_count=2)
        file["far_field"] = [0, 1.5, -40, 0.1]
        file["far_field_odd"] = [0, 0.2]
        write_solution(file.create_group("profiles/0"), 1, 0, ["even"], False)
        write_solution(file.create_group("profiles/1"), 20, 0, ["even", "odd"], False)
        write_solution(file.create_group("eigenpairs/0"), 40, 1, ["even"], True)
        file["eigenpairs/0"].attrs.update({"profile": 1, "lambda": -0.1, "lambda_imaginary": 0.7})
        for index in range(2):
            group = file.create_group(f"majorants/{index}")
            group.attrs.update(profile=index, swirl=index, eta1=0.2 + index, edge=0.49)
            group["entries"] = numbers(7 + index, 6, 8, 6).astype("f4")


def write_version_1(path):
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


def write_claim(file, kind, rests_on=(), **attributes):
    group = file["claims"].create_group(str(len(file["claims"])))
    group.attrs.update(kind=kind, **attributes)
    if rests_on:
        group["rests_on"] = rests_on
    return group


def write_blocks(group, start, shape, names=("poloidal", "pressure_imaginary")):
    for index, name in enumerate(names):
        group[f"odd/{name}"] = numbers(start + index, *shape)


def write_class(group, start, wavenumber, degree, responses):
    """An odd class with two directions, and its responses."""
    group.attrs.update(wavenumber=wavenumber, has_even=0, has_odd=1, swirl=1, has_inverse=1)
    inverse = group.create_group("inverse")
    inverse.attrs.update(degree=degree, eta2=0.001 * start)
    inverse["odd/modes"] = [[1, 0], [1, 4.2], [2, 3.3]]
    inverse["odd/directions"] = numbers(10 * start, 2, 3)
    inverse["odd"].attrs["cutoff"] = 5.0
    write_blocks(inverse, -start, ((degree + 1) * responses, 3, 2))


def write_version_3(path):
    """An interval, with a claim of every kind but the one that must stand alone."""
    with h5py.File(path, "w") as file:
        file.attrs.update({"format": "leray-certificate", "version": 3, "kappa": 18.1,
                           "from": 0.75, "to": 1.25, "claim_count": 9})
        file["far_field"] = [0, 1.5, -40, 0.1]
        file["far_field_odd"] = [0, 0.2]
        file.create_group("claims")
        group = write_claim(file, "majorant", profile=1, swirl=1, eta1=0.2, edge=0.49)
        group["entries"] = numbers(7, 6, 2, 3).astype("f4")

        group = write_claim(file, "profile", [0], degree=2, **{"from": 0.875, "to": 1.125})
        write_class(group, 1, 0, 0, 2)
        write_blocks(group, 1, (3, 2, 4))
        group["odd/axial"] = numbers(3, 3)

        group = write_claim(file, "eigenpair", [1, 0], profile=1, critical=1, degree=1,
                            **{"lambda": -0.1, "lambda_imaginary": 0.7})
        write_class(group, 20, 3, 2, 2)
        write_blocks(group, 20, (2, 2, 3))
        group["drift"], group["drift_imaginary"] = [0.3], [0.4]
        group["inverse/shifts"] = numbers(25, 6)

        group = write_claim(file, "class", [1, 0], profile=1, below=0.05, count=2)
        write_class(group, 30, 200, 1, 3)
        group["weights"] = [-1.5, -1.1, 0.3]
        write_blocks(group.create_group("gradients"), 35, (2, 2, 3), ["pressure"])

        write_claim(file, "tail", [1], profile=1, below=0.06, wavenumber=37, eta1=0.15, share=0.98)
        write_claim(file, "count", [1, 4, 3], profile=1, below=0.07)
        write_claim(file, "branch", [1])
        group = write_claim(file, "resolvent", [1, 0], profile=1,
                            **{"lambda": 0.01, "lambda_imaginary": 1.4})
        write_class(group, 40, 6, 0, 2)
        write_claim(file, "bifurcation", [1, 2, 4, 7], profile=1)


def write_version_3_poisson(path):
    with h5py.File(path, "w") as file:
        file.attrs.update(format="leray-certificate", version=3, claim_count=1)
        file.create_group("claims")
        group = write_claim(file, "poisson", source=200.1, modes=1)
        group["solution"] = numbers(1, 2, 2, 2)
        group["responses"] = numbers(2, 1, 4, 2)
