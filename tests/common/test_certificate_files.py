"""The certificate reader on files made by other programs: test_certificate_files.py DRIVER."""
import hashlib
import os
import pathlib
import re
import shutil
import struct
import subprocess
import sys
import tempfile
import unittest

import h5py
import numpy

from certificate_sample import write_sample, write_version_1, write_version_3

DRIVER = sys.argv.pop(1)
VERSION_1 = pathlib.Path(__file__).parent / "data" / "certificate-version-1.h5"
VERSION_2 = VERSION_1.with_name("certificate-version-2.h5")
VERSION_3 = VERSION_1.with_name("certificate-version-3.h5")
POISSON_3 = VERSION_1.with_name("certificate-version-3-poisson.h5")
POLOIDAL = "profiles/0/even/poloidal"
INVERSE = "eigenpairs/0/inverse"


def contents(path):
    """Every number in the file, by name."""
    found = {}

    def collect(name, item):
        for key in set(item.attrs) - {"command", "leray_version", "leray_commit"}:
            found[name, key] = item.attrs[key]
        if isinstance(item, h5py.Dataset):
            found[name] = item[...].tolist()

    with h5py.File(path) as file:
        collect("/", file)
        file.visititems(collect)
    return found


def as_version_2(old):
    """The contents of a version-1 file under the names of version 2."""
    places = {"profile": "profiles/0/even", "eigenfunction": "eigenpairs/0/odd",
              "witness/even": "profiles/0/inverse/even", "witness/odd": INVERSE + "/odd",
              "witness": "majorants/0"}
    special = {"witness/majorant": "majorants/0/entries", "witness/odd/shifts": INVERSE + "/shifts"}
    swirl, has_witness = old["/", "swirl"], "witness/majorant" in old
    owners = ["profiles/0"] + ["eigenpairs/0"] * ("eigenfunction/axial" in old)
    new = {("/", "version"): 2, ("/", "profile_count"): 1, ("/", "majorant_count"): has_witness,
           ("/", "eigenpair_count"): len(owners) - 1}
    for name, value in old.items():
        if isinstance(name, str) and value:
            group, _, last = name.rpartition("/")
            new[special.get(name, f"{places[group]}/{last}" if group else name)] = value
        elif name[0] == "/" and name[1] in ("format", "kappa"):
            new[name] = value
        elif name[0] in places:
            group = places[name[0]]
            new[group.rpartition("/")[0] if name[1] in ("lambda", "eta2") else group,
                name[1]] = value
    for odd, owner in enumerate(owners):
        new.update({(owner, "wavenumber"): 0, (owner, "has_even"): 1 - odd, (owner, "has_odd"): odd,
                    (owner, "swirl"): swirl, (owner, "has_inverse"): has_witness})
        if odd:
            new.update({(owner, "profile"): 0, (owner, "lambda_imaginary"): 0})
        if has_witness:
            new.update({(owner + "/inverse", "majorant"): 0, ("majorants/0", "profile"): 0,
                        ("majorants/0", "swirl"): swirl})
    return new


def as_version_3(old):
    """The contents of a file under the names of version 3."""
    if old["/", "version"] == 3:
        return old
    places = {}
    new = {("/", "from"): 1, ("/", "to"): 1}
    for kind in "profile", "eigenpair", "majorant":
        for index in range(int(old["/", f"{kind}_count"])):
            places[f"{kind}s/{index}"] = len(places)
            new[f"claims/{len(places) - 1}", "kind"] = kind

    def moved(path):
        return re.sub(r"^\w+/\d", lambda found: f"claims/{places[found[0]]}", path)

    for name, value in old.items():
        if isinstance(name, str):
            new[moved(name)] = value
        elif name[1] != "majorant":
            new[moved(name[0]), name[1]] = value
    for group in filter(lambda group: "majorant" not in group, places):
        claim, supports = moved(group), []
        new[claim, "degree"] = 0
        if "profile" in group:
            new[claim, "from"] = new[claim, "to"] = 1
        else:
            new[claim, "critical"] = 0
            supports.append(old[group, "profile"])
        if old[group, "has_inverse"]:
            new[claim + "/inverse", "degree"] = 0
            supports.append(places[f"majorants/{int(old[group + '/inverse', 'majorant'])}"])
        if supports:
            new[claim + "/rests_on"] = supports
    return {**new, ("/", "version"): 3, ("/", "claim_count"): len(places)}


def replace(file, name, *arguments, **options):
    del file[name]
    return file.create_dataset(name, *arguments, **options)


class FileTest(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)
        self.path = self.folder / "sample.h5"
        self.copy = self.folder / "copy.h5"
        self.start_from(write_sample)

    def start_from(self, write):
        write(self.path)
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
        self.assertEqual(contents(self.copy), as_version_3(expected or self.expected))

    def assert_refused(self, cause, path=None):
        result = subprocess.run([DRIVER, path or self.path], capture_output=True)
        self.assertEqual((result.returncode, result.stdout), (2, b""))
        self.assertRegex(result.stderr, b"\\A[ -~]+\n\\Z")
        self.assertRegex(result.stderr.decode(), cause)


class ValidFiles(FileTest):
    def test_version_1_file_opens_for_ever(self):
        self.assertEqual(hashlib.sha256(VERSION_1.read_bytes()).hexdigest(),
                         "a79773b185c8f54ef1bf6b3bd6217d23874c6ce5f851a721955fcf5eb7368341")
        self.assert_read(VERSION_1, as_version_2(contents(VERSION_1)))

    def test_version_2_file_opens_for_ever(self):
        self.assertEqual(hashlib.sha256(VERSION_2.read_bytes()).hexdigest(),
                         "26632b018f9c6037918306efcd418485df79ab7363f45ac7a363f86d9d5be20e")
        self.assert_read(VERSION_2)

    def test_version_3_files_open_for_ever(self):
        self.assertEqual(hashlib.sha256(VERSION_3.read_bytes()).hexdigest(),
                         "a7814e99f7bd13d52daf53ea3fa6a17be16b1f24a0f1d728d8a84165118f9e24")
        self.assert_read(VERSION_3, contents(VERSION_3))
        self.assertEqual(hashlib.sha256(POISSON_3.read_bytes()).hexdigest(),
                         "3bd02a7584aa8b70a011a602089f5c98e5d2a122a507df7a6ee1cf215390d16c")
        old_counts = {("/", f"{kind}_count"): 0 for kind in ("profile", "eigenpair", "majorant")}
        self.assert_read(POISSON_3, {**contents(POISSON_3), **old_counts})

    def test_booleans_as_bit_fields(self):
        """As Julia's HDF5 package writes them."""
        def store(file, value):
            group = file["majorants/1"]
            del group.attrs["swirl"]
            attribute = h5py.h5a.create(group.id, b"swirl", h5py.h5t.STD_B8LE,
                                        h5py.h5s.create(h5py.h5s.SCALAR))
            attribute.write(numpy.array(value, "u1"), mtype=h5py.h5t.STD_B8LE)

        for value in 0, 1:
            with self.edit() as file:
                store(file, value)
            self.assert_read(expected={**self.expected, ("majorants/1", "swirl"): value})
        with self.edit() as file:
            store(file, 2)
        self.assert_refused("swirl is 2")

    def test_version_1_without_its_optional_parts(self):
        write_version_1(self.path)
        for part in ("witness", "eigenfunction"):
            with h5py.File(self.path, "r+") as file:
                replace(file, "profile/toroidal", (0, 0), "f8")
                file.attrs["swirl"] = False
                del file[part]
            self.assert_read(expected=as_version_2(contents(self.path)))

    def test_a_file_with_empty_tables_is_written_so_that_it_can_be_repacked(self):
        write_version_1(self.path)
        with h5py.File(self.path, "r+") as file:
            replace(file, "witness/odd/toroidal", (3, 0, 0), "f8")
        expected = as_version_2(contents(self.path))
        del expected[INVERSE + "/odd/toroidal"]
        self.assert_read(expected=expected)
        subprocess.run(["h5repack", "-f", "GZIP=1", self.copy, self.path], check=True)
        self.assert_read(expected=expected)

    def test_what_the_writer_stores(self):
        self.assert_read()
        with h5py.File(self.copy) as file:
            self.assertEqual(file.attrs["command"], "copy")
            self.assertRegex(file.attrs["leray_version"], r"^\d+\.\d+\.\d+")
            self.assertEqual(file["majorants/0/entries"].dtype, "f4")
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
                subprocess.run(["h5repack", "-m", "1", *options.split(), VERSION_2, repacked],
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
            file.attrs.update(note="\x1b[2J", command=numpy.arange(3))
            file["profiles/0"].attrs["swirl"] = True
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
            del file["far_field_odd"], file[POLOIDAL], file[INVERSE]
            file["eigenpairs/0"].attrs["has_inverse"] = False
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
    def check_each_part(self, tables_are_required):
        for index, name in enumerate(self.expected):
            value = (numpy.nan, numpy.inf, -numpy.inf)[index % 3]
            is_table = isinstance(name, str)
            path = name if is_table else "/".join(name).lstrip("/")
            with self.subTest(path):
                if tables_are_required or not is_table:
                    with self.edit() as file:
                        del (file if is_table else file[name[0]].attrs)[name if is_table
                                                                        else name[1]]
                    self.assert_refused(f"/{path} is missing")
                with self.edit() as file:
                    if is_table:
                        file[name][(-1,) * file[name].ndim] = value
                    else:
                        file[name[0]].attrs[name[1]] = value
                self.assert_refused("(?i)" + name[1] if name[0] == "/"
                                    else "(?i) (is|holds) -?(NaN|inf)")

    def test_each_part_missing_or_not_finite(self):
        self.check_each_part(False)
        for name in (INVERSE, INVERSE + "/even/modes", INVERSE + "/even/directions", "profiles/1",
                     "majorants/1/entries"):
            with self.edit() as file:
                del file[name]
            self.assert_refused("is missing")

    def test_each_part_of_version_1_missing_or_not_finite(self):
        self.start_from(write_version_1)
        self.check_each_part(True)
        for name in ("profile", "eigenfunction", "witness/odd"):
            with self.edit() as file:
                del file[name]
            self.assert_refused(f"/{name}.* is missing")

    def test_each_new_part_of_version_3_missing_or_not_finite(self):
        self.start_from(write_version_3)
        new = {"from", "to", "claim_count", "degree", "critical", "below", "count", "share",
               "drift", "drift_imaginary", "weights"}
        self.expected = [name for name in self.expected
                         if (name.rpartition("/")[2] if isinstance(name, str) else name[1]) in new]
        self.check_each_part(False)

    def test_attributes_of_version_3(self):
        self.start_from(write_version_3)
        for group, name, value, cause in (
                ("/", "claim_count", 0, "from 1 to 20000"), ("/", "to", 0.5, "outside the limits"),
                ("/", "to", 0.75, "both be 1, or differ"), ("/", "from", -2e6, "outside the lim"),
                ("claims/0", "kind", 2, "must be a string"),
                ("claims/0", "profile", 9, "from 0 to 8"), ("claims/0", "profile", 2, "no profile"),
                ("claims/1", "to", 0.5, "outside the limits"),
                ("claims/1", "degree", 25, "from 0 to 24"), ("claims/1", "degree", 3, "wrong sha"),
                ("claims/2/inverse", "degree", 1, "wrong shape"),
                ("claims/3", "wavenumber", 257, "from 0 to 256"),
                ("claims/3", "count", 4, "only 3 weights"), ("claims/3", "count", -1, "from 0 to"),
                ("claims/4", "wavenumber", 0, "from 1 to 257"),
                ("claims/4", "share", -0.1, "outside the limits 0 to 1")):
            with self.subTest(group=group, name=name, value=value):
                with self.edit() as file:
                    file[group].attrs[name] = value
                self.assert_refused(cause)

    def test_counts_and_indices(self):
        for group, name, value in (
                ("/", "profile_count", -1), ("/", "profile_count", 3), ("/", "eigenpair_count", 3),
                ("/", "majorant_count", 5), ("/", "majorant_count", 1.5), (INVERSE, "majorant", 2),
                (INVERSE, "majorant", -1), ("eigenpairs/0", "profile", 2),
                ("majorants/0", "profile", 2), ("profiles/0", "wavenumber", 1),
                ("eigenpairs/0", "wavenumber", 257), ("eigenpairs/0", "swirl", 2)):
            with self.edit() as file:
                file[group].attrs[name] = value
            self.assert_refused(f"{name} is {value}; it must be an integer from")

    def test_attributes(self):
        for name, value, cause in (
                ("version", 4, "version 4 is not supported"), ("version", 1.5, "version 1.5"),
                ("version", "1", "wrong type"),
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
                            ("majorants/0/entries", (5, 2, 2)), (INVERSE + "/shifts", (3,)),
                            (INVERSE + "/even/directions_imaginary", (2, 5))):
            with self.edit() as file:
                replace(file, name, shape, "f8")
            self.assert_refused("has the wrong shape")

    def test_sizes_past_the_limits(self):
        for name, shape in ((POLOIDAL, (2**31, 2**31)), (POLOIDAL, (1, 5121)),
                            ("profiles/0/even/toroidal", (0, 2**60)), ("far_field", (258,))):
            with self.edit() as file:
                replace(file, name, shape, "f8", chunks=(1,) * len(shape),
                        maxshape=(None,) * len(shape))
            self.assert_refused(f"{name} .* past the limit")
        with self.edit() as file:
            replace(file, INVERSE + "/even/poloidal", (512, 512, 1025), "f8", chunks=True)
        self.assert_refused("numbers in all")
        os.truncate(self.path, (64 << 30) + 1)
        self.assert_refused("past the limit of 64 GiB")


class OutsideTheFile(FileTest):
    def setUp(self):
        super().setUp()
        self.other = str(shutil.copy(self.path, self.folder / "other.h5"))

    def test_links(self):
        for name in (POLOIDAL, "majorants", "extra\x1b"):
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
        with h5py.File(VERSION_2) as file:
            chunk = file[POLOIDAL].id.get_chunk_info(0)
        content = bytearray(VERSION_2.read_bytes())
        content[chunk.byte_offset + chunk.size // 2] ^= 1
        self.path.write_bytes(content)
        self.assert_refused("poloidal is damaged")

    def test_a_file_of_a_newer_library_is_not_called_damaged(self):
        with h5py.File(self.path) as file:
            header = h5py.h5o.get_info(file[POLOIDAL].id).addr
        for place in 8, header:  # the versions of the superblock and of an object's header
            content = bytearray(self.sample)
            content[place] = 9
            self.path.write_bytes(content)
            self.assert_refused(r"\A(?!.*damaged).* seems to need a newer HDF5")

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
