"""Writes the first inputs of a fuzzer: seeds.py READER FOLDER."""
import json
import math
import pathlib
import shutil
import subprocess
import sys

import h5py
import numpy
import scipy.io

COMMON = pathlib.Path(__file__).resolve().parents[1] / "common"


def certificate(folder):
    sys.path.insert(0, str(COMMON))
    from certificate_sample import write_sample
    write_sample(folder / "plain.h5")
    subprocess.run(["h5repack", "-m", "1", "-f", "SHUF", "-f", "GZIP=1", folder / "plain.h5",
                    folder / "compressed.h5"], check=True)
    for version in 1, 2, 3, "3-poisson":
        shutil.copy(COMMON / "data" / f"certificate-version-{version}.h5", folder)


def checkpoint(folder):
    shutil.copy(COMMON.parent / "fuzz/seeds/search.checkpoint", folder)


def far_field(folder):
    tables = ["degree,coefficient\n1,0.5\n2,-40\n",
              "degree,coefficient,family\n1,0.2,poloidal\n2,3,toroidal\n",
              '# note\r\nTitle\r\n"Coefficient";"Degree"\r\n\r\n-1,5E+01;2\r\n',
              "   2.000000e+00\t-4.0D+01\n   3.000000e+00\t1.0-100\n",
              "theta,A_r,A_theta,A_phi\n" + "".join(
                  f"{x:.6f},{1 - 3 * math.cos(x)**2:.6f},{math.sin(2 * x) / 2:.6f},0\n"
                  for x in (math.pi * step / 32 for step in range(17)))]
    for index, table in enumerate(tables):
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            (folder / f"{index}-{encoding}.csv").write_bytes(table.encode(encoding))


def mat(folder):
    table = numpy.arange(6.0).reshape(3, 2)
    variables = dict(u1=table, u3=table.astype("f4"), p=table.astype("i2"), scl_fac=22.0)
    for compressed in (False, True):
        scipy.io.savemat(folder / f"{compressed}.mat", variables, do_compression=compressed)
    with h5py.File(folder / "7.3.mat", "w", userblock_size=512) as file:
        for name, value in variables.items():
            file[name] = numpy.atleast_2d(value).T.astype(float)
            file[name].attrs["MATLAB_class"] = numpy.bytes_("double")
    with open(folder / "7.3.mat", "r+b") as stream:
        stream.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def search_checkpoint(folder):
    step = dict(level=1, gamma=480.0, next=0.25, coefficients=[-70.0, 1.5], gradient=[0.1, 0.2])
    (folder / "seed.json").write_text(json.dumps(dict(
        kind="leray search checkpoint", format=1, version="1.0.0",
        options=dict(start=[0.0, 0.0], target=0.0, gamma=0.0, ball=False),
        steps=[{**step, "lambda": value} for value in (0.1, -0.1)])))


def statement(folder):
    (folder / "all.statement").write_text(
        "\ufeffcoefficient 2 poloidal -130/3  # c_2\r\ncoefficient 1 toroidal 1e-3\n"
        "eigenvalue 0 -0.23507 -.23505\nsolutions 3\nstable\nstable_solutions 2\n"
        "unstable_dimension 5\nfactor 7/8 1\nbifurcation circle 1 0.8 0.81\n", encoding="utf-8")


def witness_checkpoint(folder):
    shutil.copy(COMMON.parent / "solver/released/data/checkpoint-format-1.bin", folder)


if __name__ == "__main__":
    WRITERS = {write.__name__: write for write in (
        certificate, checkpoint, far_field, mat, search_checkpoint, statement,
        witness_checkpoint)}
    WRITERS[sys.argv[1]](pathlib.Path(sys.argv[2]))
