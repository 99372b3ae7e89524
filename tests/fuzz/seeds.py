"""Writes the first inputs of a fuzzer: seeds.py READER FOLDER."""
import pathlib
import shutil
import subprocess
import sys

COMMON = pathlib.Path(__file__).resolve().parents[1] / "common"


def certificate(folder):
    sys.path.insert(0, str(COMMON))
    from certificate_sample import write_sample
    write_sample(folder / "plain.h5")
    subprocess.run(["h5repack", "-m", "1", "-f", "SHUF", "-f", "GZIP=1", folder / "plain.h5",
                    folder / "compressed.h5"], check=True)
    shutil.copy(COMMON / "data" / "certificate-version-1.h5", folder)


def far_field(folder):
    tables = ["degree,coefficient\n1,0.5\n2,-40\n",
              '# note\r\nTitle\r\n"Coefficient";"Degree"\r\n\r\n-1,5E+01;2\r\n',
              "   2.000000e+00\t-4.0D+01\n   3.000000e+00\t1.0-100\n",
              "theta,A_r,A_theta,A_phi\n0,-240,0,0\n0.7853981634,-60,60,0\n1.5707963268,120,0,0\n"]
    for index, table in enumerate(tables):
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            (folder / f"{index}-{encoding}.csv").write_bytes(table.encode(encoding))


if __name__ == "__main__":
    {"certificate": certificate, "far_field": far_field}[sys.argv[1]](pathlib.Path(sys.argv[2]))
