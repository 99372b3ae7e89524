"""leray-solve export against the evaluation in tools/plot: test_export.py LERAY_SOLVE."""
import pathlib
import shutil
import struct
import subprocess
import sys
import tempfile
import unittest
from xml.etree import ElementTree

import h5py
import numpy
from numpy.testing import assert_allclose, assert_array_equal

ROOT = pathlib.Path(__file__).resolve().parents[3]
sys.path.insert(0, str(ROOT / "tools"))
import leray  # noqa: E402
from leray.fields import blocks_of, sample  # noqa: E402

SOLVE = sys.argv.pop(1)
SAMPLE = ROOT / "tests/common/data/certificate-version-1.h5"


def read_grid(path):
    """The XML header, and each vector field with the shape (phi, theta, r, 3)."""
    header, data = path.read_bytes().split(b'<AppendedData encoding="raw">\n_')
    tree = ElementTree.fromstring(header + b"</VTKFile>")
    shape = [int(last) + 1 for last in tree.find(".//Piece").get("Extent").split()[::-2]]
    vectors = {}
    for array in tree.iterfind(".//Piece//DataArray"):
        offset = int(array.get("offset"))
        (size,) = struct.unpack_from("=Q", data, offset)
        vectors[array.get("Name")] = numpy.frombuffer(
            data, "f4", size // 4, offset + 8).reshape(*shape, 3).astype(float)
    return tree, vectors


def cartesian(field, position):
    """The complex velocity at one point."""
    x, y, z = position
    rho, phi = numpy.hypot(x, y), numpy.arctan2(y, x)
    point = sample(field, numpy.array([numpy.hypot(rho, z)]), numpy.array([numpy.arctan2(rho, z)]))
    frame = numpy.array([[x, -y, 0], [y, x, 0], [0, 0, rho]]) / rho
    wave = numpy.exp(1j * blocks_of(field)[0].wavenumber * phi)
    return wave * frame @ numpy.ravel([point.rho, point.phi, point.z])


class Export(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.output = self.folder / "<a&é>.vts"

    def export(self, source, *options, output=None):
        return subprocess.run([SOLVE, "export", source, "-o", output or self.output, *options],
                              capture_output=True, text=True)

    def test_fields_on_a_ball(self):
        result = self.export(SAMPLE, "--radius=20", "--radial=4", "--polar=6", "--azimuthal=5")
        self.assertEqual(result.returncode, 0, result.stderr)
        tree, vectors = read_grid(self.output)
        self.assertEqual(float(tree.find(".//*[@Name='lambda']").text), -0.113)
        command = bytes(int(word) % 256 for word in tree.find(".//*[@Name='command']").text.split())
        self.assertIn(self.output.name, command.decode())
        assert_allclose(vectors["position"][0, [0, 3, 6], 4], [[0, 0, 20], [20, 0, 0], [0, 0, -20]],
                        atol=1e-6)
        for values in vectors.values():
            self.assertTrue(numpy.isfinite(values).all())
            assert_array_equal(values[0], values[-1])
        assert_allclose(vectors["v"][:, :, 0] - [0, 0, 2 * 0.3 / 18.1], 0, atol=1e-7)  # the origin
        certificate = leray.open(SAMPLE)
        self.check_field(vectors, "U", certificate.profiles[0].blocks)
        self.check_field(vectors, "v", certificate.modes[0].blocks)

    def check_field(self, vectors, name, field, part=numpy.real):
        for node in ((0, 1, 1), (1, 2, 4), (3, 5, 2)):
            here, step = vectors["position"][node], 1e-4
            slope = numpy.array([cartesian(field, here + along) - cartesian(field, here - along)
                                 for along in step * numpy.eye(3)]) / (2 * step)
            curl = (slope - slope.T)[[1, 2, 0], [2, 0, 1]]
            for suffix, expected in (("", cartesian(field, here)), ("_vorticity", curl)):
                assert_allclose(vectors[name + suffix][node], part(expected),
                                atol=1e-4 * numpy.linalg.norm(expected))

    def test_two_profiles_and_a_complex_mode_of_wavenumber_1(self):
        source = SAMPLE.with_name("certificate-version-2.h5")
        result = self.export(source, "--radius=20", "--radial=4", "--polar=6", "--azimuthal=5")
        self.assertEqual(result.returncode, 0, result.stderr)
        tree, vectors = read_grid(self.output)
        self.assertEqual([float(tree.find(f".//*[@Name='{name}']").text)
                          for name in ("lambda", "lambda_imaginary", "wavenumber")], [-0.1, 0.7, 1])
        certificate = leray.open(source)
        self.check_field(vectors, "U2", certificate.profiles[1].blocks)
        self.check_field(vectors, "v", certificate.modes[0].blocks)
        self.check_field(vectors, "v_imaginary", certificate.modes[0].blocks, numpy.imag)

    def test_profile_alone_on_a_half_plane(self):
        path = shutil.copy(SAMPLE, self.folder)
        with h5py.File(path, "r+") as file:
            del file["witness"], file["eigenfunction"]
        self.assertEqual(self.export(path, "--azimuthal=0").returncode, 0)
        vectors = read_grid(self.output)[1]
        self.assertEqual(list(vectors), ["position", "U", "U_vorticity"])
        self.assertEqual(vectors["U"].shape, (1, 97, 97, 3))
        self.assertFalse(vectors["position"][..., 1].any())

    def test_errors_keep_the_old_file(self):
        self.output.write_text("old")
        for result, status, cause in (
                (self.export(__file__), 2, "not an HDF5 file"),
                (self.export(SAMPLE, "--radius=0"), 2, "radius"),
                (self.export(SAMPLE, "--radial=5000"), 2, "radial cells"),
                (self.export(SAMPLE, "--azimuthal=2"), 2, "azimuthal cells"),
                (self.export(SAMPLE, "--radial=2000", "--polar=2000"), 2, "points"),
                (self.export(SAMPLE, output=self.folder / "x.h5"), 2, "must end in .vts"),
                (self.export(SAMPLE, output=self.folder / "no/x.vts"), 1, "No such file")):
            self.assertEqual(result.returncode, status, cause)
            self.assertIn(cause, result.stderr)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old"])


if __name__ == "__main__":
    unittest.main()
