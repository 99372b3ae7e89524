"""The files of leray-solve export in VTK and meshio: test_readers.py LERAY_SOLVE."""
import json
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import h5py
import numpy
from numpy.testing import assert_allclose, assert_array_equal

try:
    import meshio
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    from vtkmodules.vtkIOXML import vtkXMLStructuredGridReader, vtkXMLUnstructuredGridReader
except ImportError as error:
    print(f"skipped: {error}")
    sys.exit(77)

SOLVE = Path(sys.argv.pop(1)).resolve()
SAMPLE = Path(__file__).resolve().parents[2] / "common/data/certificate-version-2.h5"


def read(path: Path) -> Any:
    structured = path.suffix == ".vts"
    reader = vtkXMLStructuredGridReader() if structured else vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def arrays(data: Any) -> dict[str, Any]:
    return {data.GetArrayName(k): vtk_to_numpy(data.GetArray(k))
            for k in range(data.GetNumberOfArrays()) if data.GetArray(k)}


def sizes(grid: Any, name: str) -> Any:
    measure = vtkCellSizeFilter()
    measure.SetInputData(grid)
    measure.Update()
    return arrays(measure.GetOutput().GetCellData())[name]


class Readers(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def solve(self, *words: str | Path, status: int = 0) -> str:
        result = subprocess.run([SOLVE, *words], cwd=self.folder, capture_output=True, text=True,
                                errors="replace")
        self.assertEqual(result.returncode, status, result.stderr)
        return result.stderr

    def export(self, source: str | Path, name: str, options: str) -> Path:
        self.solve("export", source, "-o", name, *options.split())
        return self.folder / name

    def read_both(self, path: Path) -> tuple[Any, Any]:
        grid, mesh = read(path), meshio.read(path)
        assert_array_equal(mesh.points, vtk_to_numpy(grid.GetPoints().GetData()))
        self.assertEqual(len(mesh.cells[0].data), grid.GetNumberOfCells())
        self.assertEqual(list(mesh.point_data), list(arrays(grid.GetPointData())))
        for name, values in arrays(grid.GetPointData()).items():
            assert_array_equal(mesh.point_data[name], values)
        return grid, mesh

    def test_a_mode_of_wavenumber_1_in_three_dimensions(self) -> None:
        options = "--radius=2 --radial=5 --polar=35"
        structured = read(self.export(SAMPLE, "a.vts", options))
        self.assertEqual(structured.GetExtent(), (0, 5, 0, 35, 0, 32))
        self.assertIn("a.vts", structured.GetFieldData().GetAbstractArray("command").GetValue(0))
        grid, mesh = self.read_both(self.export(SAMPLE, "é.vtu", options))
        self.assertEqual(mesh.cells[0].type, "hexahedron")
        self.assertIn("é.vtu", bytes(mesh.field_data["command"]).decode())
        self.assertEqual(arrays(grid.GetFieldData())["wavenumber"], 1)
        self.assertGreater(sizes(grid, "Volume").min(), 0)
        assert_allclose(sizes(grid, "Volume").sum(), 32 * numpy.pi / 3, rtol=0.02)
        for name, values in arrays(structured.GetPointData()).items():
            assert_array_equal(mesh.point_data[name], values[:len(mesh.points)])
        upward = (mesh.point_data["v"] + 1j * mesh.point_data["v_imaginary"])[:, 2].reshape(32, -1)
        self.assertTrue(upward.any())
        assert_allclose(upward[8], 1j * upward[0], atol=1e-6 * abs(upward).max())

    def series(self, **changes: Any) -> None:
        """A folder whose second snapshot has twice the far field."""
        (self.folder / "run").mkdir(exist_ok=True)
        for name in "profile.h5", "0.h5", "1.h5":
            shutil.copy(SAMPLE, self.folder / "run" / name)
        with h5py.File(self.folder / "run/1.h5", "r+") as file:
            file["far_field"][:] *= 2
        index = {"format": "leray-evolution", "version": 1, "times": [0, 2.5],
                 "snapshots": ["0.h5", "1.h5"]}
        (self.folder / "run/evolution.json").write_text(json.dumps(index | changes))

    def test_time_series(self) -> None:
        self.series()
        path = self.export("run", "<a&b>.pvd", "--radius=2 --radial=3 --polar=40")
        entries = list(ElementTree.parse(path).iter("DataSet"))
        self.assertEqual([entry.get("timestep") for entry in entries], ["0", "2.5"])
        (_, start), (grid, end) = (self.read_both(self.folder / entry.attrib["file"])
                                   for entry in entries)
        self.assertEqual((end.cells[0].type, end.field_data["TimeValue"]), ("quad", 2.5))
        assert_allclose(sizes(grid, "Area").sum(), 2 * numpy.pi, rtol=0.01)
        for suffix in "", "_vorticity":
            change = end.point_data["U" + suffix] - start.point_data["U" + suffix]
            self.assertTrue(change.any() and not start.point_data["w" + suffix].any())
            rounding = 2e-7 * abs(end.point_data["U" + suffix]).max()  # of single precision
            assert_allclose(end.point_data["w" + suffix], change, atol=rounding)

    def test_bad_series(self) -> None:
        faults: list[tuple[dict[str, Any], str]] = [
            ({"version": 2}, "version"), ({"format": "other"}, "not the index"),
            ({"times": [1, 1]}, "increasing"), ({"times": [0]}, "as many"),
            ({"snapshots": [0, 1]}, "names"), ({"snapshots": ["absent.h5"] * 2}, "absent.h5")]
        for changes, cause in faults:
            self.series(**changes)
            self.assertIn(cause, self.solve("export", "run", "-o", "a.pvd", status=2))
        self.assertIn(".pvd", self.solve("export", "run", "-o", "a.vtu", status=2))
        self.assertIn("evolution.json", self.solve("export", "absent", "-o", "a.pvd", status=2))
        self.assertEqual([path.name for path in self.folder.iterdir()], ["run"])

    def test_a_series_is_well_formed_under_any_name(self) -> None:
        self.series()
        latin_1 = b"caf\xe9\x01".decode(errors="surrogateescape")
        for name, frames in (latin_1, "caf%E9%01.frames"), ("café", "café.frames"):
            path = self.export("run", name + ".pvd", "--radial=2 --polar=2")
            for entry in ElementTree.parse(path).findall(".//DataSet"):
                self.assertTrue(entry.attrib["file"].startswith(frames + "/"))
                self.assertTrue((self.folder / entry.attrib["file"]).is_file())

    def test_poisson_model(self) -> None:
        self.solve("poisson", "--source", "200", "--guess", "0", "-o", "cube.h5")
        grid, mesh = self.read_both(self.export("cube.h5", "cube.vtu", "--radial=4"))
        assert_allclose(sizes(grid, "Volume"), 1 / 64)
        solution = mesh.point_data["w"].reshape(5, 5, 5)
        assert_allclose(solution[2, 2, 2], 6.226353, rtol=1e-6)  # from an independent program
        self.assertEqual(numpy.count_nonzero(solution), 27)


if __name__ == "__main__":
    unittest.main()
