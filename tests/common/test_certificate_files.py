"""The certificate reader on files made by other programs: test_certificate_files.py DRIVER."""
import hashlib
import os
import pathlib
import shutil
import struct
import subprocess
import sys
import tempfile
import unittest

import h5py
import numpy

from certificate_sample import write_sample

DRIVER = sys.argv.pop(1)
VERSION_1 = pathlib.Path(__file__).parent / "data" / "certificate-version-1.h5"
POLOIDAL = "profile/poloidal"


def contents(path):
    """Every number in the file, by name."""
    found = {}

    def collect(name, item):
        for key in set(item.attrs) - {"command", "leray_version"}:
            found[name, key] = item.attrs[key]
        if isinstance(item, h5py.Dataset):
            found[name] = item[...].tolist()

    with h5py.File(path) as file:
        collect("/", file)
        file.visititems(collect)
    return found


def replace(file, name, *arguments, **options):
    del file[name]
    return file.create_dataset(name, *arguments, **options)


class FileTest(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.path = self.folder / "sample.h5"
        self.copy = self.folder / "copy.h5"
        write_sample(self.path)
        self.sample = self.path.read_bytes()
        self.expected = contents(self.path)

    def edit(self):
        self.path.write_bytes(self.sample)
        return h5py.File(self.path, "r+")

    def assert_read(self, path=None, expected=None):
        path = path or self.path
        result = subprocess.run([DRIVER, path, self.copy], capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual(result.stdout.strip(), hashlib.sha256(path.read_bytes()).hexdigest())
        self.assertEqual(contents(self.copy), expected or self.expected)

    def assert_refused(self, cause, path=None):
        result = subprocess.run([DRIVER, path or self.path], capture_output=True)
        self.assertEqual((result.returncode, result.stdout), (2, b""))
        self.assertRegex(result.stderr, b"\\A[ -~]+\n\\Z")
        self.assertRegex(result.stderr.decode(), cause)


class ValidFiles(FileTest):
    def test_version_1_file_opens_for_ever(self):
        self.assertEqual(hashlib.sha256(VERSION_1.read_bytes()).hexdigest(),
                         "a79773b185c8f54ef1bf6b3bd6217d23874c6ce5f851a721955fcf5eb7368341")
        self.assert_read(VERSION_1)

    def test_what_the_writer_stores(self):
        self.assert_read()
        with h5py.File(self.copy) as file:
            self.assertEqual(file.attrs["command"], "copy")
            self.assertRegex(file.attrs["leray_version"], r"^\d+\.\d+\.\d+")
            self.assertEqual(file["witness/majorant"].dtype, "f4")
            stored = file[POLOIDAL]
            self.assertEqual((stored.dtype, stored.compression, stored.shuffle),
                             ("f8", "gzip", True))

    def test_repacked(self):
        repacked = self.folder / "repacked.h5"
        block = self.folder / "block"
        block.write_bytes(b"x" * 512)
        for options in ("-f SHUF -f GZIP=9", "-f FLET", "-f NONE -l CONTI", "-l COMPA", "--latest",
                        f"-l {POLOIDAL}:CHUNK=5x7", f"-f {POLOIDAL}:SZIP=8,NN", "-f NBIT",
                        f"-u {block} -b 512"):
            with self.subTest(options):
                subprocess.run(["h5repack", "-m", "1", *options.split(), VERSION_1, repacked],
                               check=True)
                self.assert_read(repacked)

    def test_rewritten_big_endian_and_chunked(self):
        with self.edit() as file:
            for name, value in self.expected.items():
                if isinstance(name, str):
                    replace(file, name, data=value, dtype=">f8", compression="gzip",
                            maxshape=[None] * numpy.ndim(value))
                elif name[1] != "format":
                    file[name[0]].attrs.create(name[1], [value], dtype=">f8")
        self.assert_read()

    def test_extra_content_is_ignored(self):
        with self.edit() as file:
            file.attrs.update(note="\x1b[2J", command=numpy.arange(3), swirl=True)
            file[POLOIDAL].attrs["units"] = numpy.nan
            file["notes/text"] = "anything"
            file["notes/loop"] = file["notes"]
        self.assert_read()

    def test_string_types(self):
        for encoding in ("ascii", "utf-8"):
            for length in (None, 17, 300):
                with self.subTest(encoding=encoding, length=length):
                    with self.edit() as file:
                        file.attrs.create("format", b"leray-certificate",
                                          dtype=h5py.string_dtype(encoding, length))
                    self.assert_read()

    def test_integers_and_optional_parts(self):
        with self.edit() as file:
            replace(file, "far_field", data=[0, 2**53 - 1, -40], dtype=">i8")
            replace(file, "profile/toroidal", (0, 0), "f8")
            del file["witness"]
            file.attrs["swirl"] = False
        self.assert_read(expected=contents(self.path))
        with h5py.File(self.path, "r+") as file:
            del file["eigenfunction"]
        self.assert_read(expected=contents(self.path))

    def test_read_only_folder(self):
        folder = self.folder / "read-only"
        folder.mkdir()
        path = self.path.rename(folder / "sample.h5")
        path.chmod(0o444)
        folder.chmod(0o555)
        self.addCleanup(folder.chmod, 0o755)
        self.assert_read(path)
        self.assertEqual((list(folder.iterdir()), path.read_bytes()), ([path], self.sample))


class BadContent(FileTest):
    def test_each_part_missing_or_not_finite(self):
        for index, name in enumerate(self.expected):
            value = (numpy.nan, numpy.inf, -numpy.inf)[index % 3]
            path = name if isinstance(name, str) else "/".join(name).lstrip("/")
            with self.subTest(path):
                with self.edit() as file:
                    if isinstance(name, str):
                        del file[name]
                    else:
                        del file[name[0]].attrs[name[1]]
                self.assert_refused(f"/{path} is missing")
                with self.edit() as file:
                    if isinstance(name, str):
                        file[name][(-1,) * file[name].ndim] = value
                    else:
                        file[name[0]].attrs[name[1]] = value
                self.assert_refused("(?i)" + name[1] if name[0] == "/"
                                    else f"/{path} (is|holds) (NaN|infinity)")

    def test_missing_groups(self):
        for name in ("profile", "eigenfunction", "witness/odd"):
            with self.edit() as file:
                del file[name]
            self.assert_refused(f"/{name}.* is missing")

    def test_attributes(self):
        for name, value, cause in (
                ("version", 2, "version 2 is not supported"), ("version", 1.5, "version 1.5"),
                ("version", "1", "wrong type"), ("swirl", 2, "0 or 1"),
                ("kappa", [18, 18], "wrong shape"), ("kappa", h5py.Empty("f8"), "wrong shape"),
                ("kappa", -18, "outside the limits"), ("kappa", True, "wrong type"),
                ("format", "leray-certificate2", "not a Leray certificate"),
                ("format", "\x1b[2J\né", r"\\x1b\[2J\\x0a\\xc3\\xa9")):
            with self.edit() as file:
                file.attrs[name] = value
            self.assert_refused(cause)

    def test_types(self):
        for dtype in (numpy.longdouble, "f2", "c16", "S8", "?", [("x", "f8")]):
            with self.edit() as file:
                replace(file, POLOIDAL, (2, 2), dtype)
            self.assert_refused("poloidal has the wrong type")
        with self.edit() as file:
            replace(file, POLOIDAL, data=[[2**53 + 1]])
        self.assert_refused("too large to convert exactly")
        with self.edit() as file:
            del file[POLOIDAL]
            file.create_group(POLOIDAL)
        self.assert_refused("not a dataset")

    def test_shapes(self):
        for name, shape in ((POLOIDAL, ()), (POLOIDAL, (4,)), (POLOIDAL, (1, 2, 2)),
                            (POLOIDAL, (0, 3)), ("witness/majorant", (5, 2, 2)),
                            ("witness/odd/directions", (3, 5)), ("witness/odd/shifts", (2,))):
            with self.edit() as file:
                replace(file, name, shape, "f8")
            self.assert_refused(f"{name} has the wrong shape")

    def test_sizes_past_the_limits(self):
        for name, shape in ((POLOIDAL, (2**31, 2**31)), (POLOIDAL, (1, 2561)),
                            ("profile/toroidal", (0, 2**60)), ("far_field", (258,))):
            with self.edit() as file:
                replace(file, name, shape, "f8", chunks=(1,) * len(shape),
                        maxshape=(None,) * len(shape))
            self.assert_refused(f"{name} .* past the limit")
        with self.edit() as file:
            replace(file, "witness/odd/poloidal", (128, 512, 1024), "f8", chunks=True)
        self.assert_refused("numbers in all")
        os.truncate(self.path, (640 << 20) + 1)
        self.assert_refused("past the limit of 640 MiB")


class OutsideTheFile(FileTest):
    def setUp(self):
        super().setUp()
        self.other = str(shutil.copy(self.path, self.folder / "other.h5"))

    def test_links(self):
        for name in (POLOIDAL, "witness", "extra\x1b"):
            for link, cause in ((h5py.ExternalLink(self.other, name), "an external link"),
                                (h5py.SoftLink("/profile/pressure"), "a soft link")):
                with self.edit() as file:
                    file.pop(name, None)
                    file[name] = link
                self.assert_refused(cause)

    def test_external_storage(self):
        with self.edit() as file:
            replace(file, POLOIDAL, (2, 2), "f8", external=[(self.other, 0, 32)])
        self.assert_refused("external storage")

    def test_virtual_storage(self):
        layout = h5py.VirtualLayout((12, 25), "f8")
        layout[:] = h5py.VirtualSource(self.other, POLOIDAL, (12, 25))
        with self.edit() as file:
            del file[POLOIDAL]
            file.create_virtual_dataset(POLOIDAL, layout)
        self.assert_refused("virtual storage")

    def test_plug_in_filter(self):
        with self.edit() as file:
            replace(file, POLOIDAL, data=numpy.ones((9, 9)), compression="lzf")
        self.assert_refused("plug-in filter 32000")


class DamagedFiles(FileTest):
    def test_not_hdf5(self):
        for content in (b"", b"degree,coefficient\n2,-40\n", bytes(4096)):
            self.path.write_bytes(content)
            self.assert_refused("not an HDF5 file")

    def test_not_a_file(self):
        os.mkfifo(self.folder / "pipe")
        self.assert_refused("not a regular file", self.folder / "pipe")
        self.assert_refused("not a regular file", self.folder)
        self.assert_refused("No such file", self.folder / "absent\x1b[2J.h5")

    def test_truncated(self):
        for size in (8, 100, len(self.sample) // 2, len(self.sample) - 1):
            self.path.write_bytes(self.sample[:size])
            self.assert_refused("truncated")

    def test_flipped_bit_in_compressed_numbers(self):
        with h5py.File(VERSION_1) as file:
            chunk = file[POLOIDAL].id.get_chunk_info(0)
        content = bytearray(VERSION_1.read_bytes())
        content[chunk.byte_offset + chunk.size // 2] ^= 1
        self.path.write_bytes(content)
        self.assert_refused("poloidal is damaged")

    def damage_string_heap(self, offset, value):
        content = bytearray(self.sample)
        struct.pack_into("<Q", content, content.index(b"GCOL") + offset, value)
        self.path.write_bytes(content)

    def test_file_that_hangs_hdf5_1_10(self):
        self.damage_string_heap(64, 0)  # the size of the heap's free space
        self.assert_refused("damaged")

    def test_file_that_crashes_hdf5_1_10(self):
        self.damage_string_heap(24, 1 << 40)  # the size of the first string
        result = subprocess.run([DRIVER, self.path], capture_output=True, text=True)
        self.assertEqual(result.returncode, 2)
        # A sanitizer reports the library's fault first.
        self.assertIn("damaged", result.stderr.splitlines()[-1])


if __name__ == "__main__":
    unittest.main()
