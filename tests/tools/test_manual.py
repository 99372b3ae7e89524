"""The manual's links, and its installation: test_manual.py BUILD_FOLDER"""

import collections
import pathlib
import re
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = sys.argv.pop(1)


def prose(page):
    return re.sub(r"^ *```.*?^ *```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    """As GitHub makes them from the headings."""
    seen = collections.Counter()
    for heading in re.findall(r"^#+ +(.*?) *$", prose(page), re.MULTILINE):
        name = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
        yield f"{name}-{seen[name]}" if seen[name] else name
        seen[name] += 1


def links(page):
    text = re.sub(r"`[^`\n]*`|^    .*", "", prose(page), flags=re.MULTILINE)
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", text) if "://" not in link]


def resolves(link, page):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


def broken_links(root):
    return [f"{page.name}: {link}" for page in [root / "README.md", *root.glob("docs/*.md")]
            for link in links(page) if not resolves(link, page)]


def contents(folder):
    return {str(path.relative_to(folder)): path.read_bytes()
            for path in [*folder.glob("*.md"), *folder.glob("images/*")]}


class Manual(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def test_a_broken_link_is_seen(self):
        (self.folder / "README.md").write_text(
            "# The `λ` sign, again\n```\n# code\n```\n[a](#the-λ-sign-again) [b](#code) [c](x.md)")
        self.assertEqual(broken_links(self.folder), ["README.md: #code", "README.md: x.md"])

    def test_links_resolve(self):
        self.assertEqual(broken_links(ROOT), [])

    def test_the_readme_lists_every_page(self):
        listed = {link.partition("#")[0] for link in links(ROOT / "README.md")}
        self.assertEqual({f"docs/{page.name}" for page in ROOT.glob("docs/*.md")} - listed, set())

    def test_the_code_cites_pages_that_exist(self):
        sources = [path for folder in ("common", "solver", "verifier", "tools", "docs/man")
                   for path in (ROOT / folder).rglob("*")
                   if path.is_file() and path.suffix != ".pyc"]
        cited = [(path, link) for path in sources
                 for link in re.findall(r"docs/[\w-]+\.md(?:#[\w-]+)?", path.read_text())]
        self.assertTrue(cited)
        self.assertEqual([f"{path.relative_to(ROOT)}: {link}" for path, link in cited
                          if not resolves(link, ROOT / "README.md")], [])

    def test_the_installed_manual_is_whole(self):
        subprocess.run(["meson", "install", "-C", BUILD, "--no-rebuild", "--quiet", "--tags", "doc",
                        "--destdir", self.folder], check=True)
        readme, = self.folder.rglob("README.md")
        self.assertEqual(contents(readme.parent / "docs"), contents(ROOT / "docs"))
        self.assertEqual(broken_links(readme.parent), [])


if __name__ == "__main__":
    unittest.main()
