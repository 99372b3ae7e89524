"""The release and the commit that a build records: test_version.py VERSION"""

import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
VERSION = sys.argv.pop(1)


def commit_of(tree):
    return subprocess.check_output(["sh", tree / "tools/build-commit"], text=True).strip()


class Release(unittest.TestCase):
    def test_the_citation_and_the_man_page_name_it(self):
        self.assertIn(f"\nversion: {VERSION}\n", (ROOT / "CITATION.cff").read_text())
        self.assertIn(f'"Leray {VERSION}"', (ROOT / "docs/man/leray-verify.1").read_text())


@unittest.skipUnless(shutil.which("git") and "$Format" in (ROOT / "tools/build-commit").read_text(),
                     "needs git, and sources that are not from an archive")
class Commit(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.tree = pathlib.Path(folder.name)
        (self.tree / "tools").mkdir()
        for name in "tools/build-commit", ".gitattributes":
            shutil.copy(ROOT / name, self.tree / name)
        self.git("init")
        self.git("add", ".")
        self.git("-c", "user.name=test", "-c", "user.email=test@example.org",
                 "-c", "commit.gpgsign=false", "commit", "-m", "Begin")
        self.head = self.git("rev-parse", "HEAD").strip()

    def git(self, *words):
        return subprocess.run(["git", "-C", self.tree, *words], check=True, capture_output=True,
                              text=True).stdout

    def test_a_checkout_says_whether_it_is_modified(self):
        self.assertEqual(commit_of(self.tree), self.head)
        (self.tree / ".gitattributes").write_text("")
        self.assertEqual(commit_of(self.tree), self.head + "-modified")

    def test_an_archive_knows_its_commit(self):
        self.git("archive", "-o", "sources.tar", "--prefix=unpacked/", "HEAD")
        subprocess.run(["tar", "xf", "sources.tar"], cwd=self.tree, check=True)
        self.assertEqual(commit_of(self.tree / "unpacked"), self.head)

    def test_a_copy_does_not_take_the_commit_of_a_repository_around_it(self):
        shutil.copytree(self.tree / "tools", self.tree / "copy/tools")
        self.assertEqual(commit_of(self.tree / "copy"), "unknown")


if __name__ == "__main__":
    unittest.main()
