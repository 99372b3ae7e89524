"""The solver's folders use each other only as docs/architecture.md allows."""

import re
import unittest
from pathlib import Path
from typing import Iterator

ROOT = Path(__file__).resolve().parents[2]

# A folder may use those before it.
FOLDERS = ["zero", "terms", "far_field", "fem", "spectral", "solve", "io", "search", "witness",
           "poisson", "profile", "released", "certify", "continuation", "evolution", "batch", "cli"]

# The user and the owner of private headers that are shared by design.
FRIENDS = {("solve", "spectral")}

# Each header of this folder is one word, and its names start with that word.
VOCABULARY = "terms"

Sources = dict[str, str]  # the text of each file, by its path from solver/


def folder_of(path: str) -> str:
    return path.rpartition("/")[0]


def includes(text: str) -> list[str]:
    """The headers of solver folders that a file includes."""
    return re.findall(r'^#include "solver/(\w+/[^"]+)"', text, re.MULTILINE)


def declared_names(text: str) -> Iterator[str]:
    """The macros, constants, types, functions and variables of a header."""
    text = re.sub(r'/\*.*?\*/|"[^"\n]*"|\\\n', " ", text, flags=re.DOTALL)
    yield from re.findall(r"^#define (?!LERAY_\w+_H$)(\w+)", text, re.MULTILINE)
    text = re.sub(r"^#.*", "", text, flags=re.MULTILINE)
    for body in re.findall(r"\benum\s*\w*\s*\{(.*?)\}", text, re.DOTALL):
        yield from re.findall(r"(?:^|,)\s*(\w+)", body)
    for innermost in (r"\{[^{}]*\}", r"\[[^][]*\]"):
        while re.search(innermost, text):
            text = re.sub(innermost, "@", text)
    for declaration in re.split(r";|(?<=\))\s*@", text):
        name = (re.search(r"(\w+)\)?\((?!\*)", declaration)
                or re.search(r"(\w+)[@\s]*$", declaration))
        if name and name[1] != "enum":
            yield name[1]


def faults(sources: Sources) -> Iterator[str]:
    """A header is public once another folder includes it, directly or through a public one."""
    public = []
    for path, text in sources.items():
        for header in includes(text):
            user, owner = folder_of(path), folder_of(header)
            if FOLDERS.index(owner) > FOLDERS.index(user):
                yield f"{path} includes {header}, from a later folder"
            if user != owner and (user, owner) not in FRIENDS and header not in public:
                public.append(header)
    for header in public:
        public += [inner for inner in includes(sources[header]) if inner not in public]
        prefix = folder_of(header).rpartition("/")[2]
        if prefix == VOCABULARY:
            prefix = Path(header).stem
        for name in declared_names(sources[header]):
            if not name.lower().startswith((prefix + "_", prefix.replace("_", ""))):
                yield f"{header} is public, and {name} lacks the prefix {prefix}"


class Layers(unittest.TestCase):
    def test_the_solver_keeps_the_rules(self) -> None:
        solver = ROOT / "solver"
        sources = {str(path.relative_to(solver)): path.read_text()
                   for path in sorted(solver.glob("*/**/*.[ch]"))}
        self.assertEqual({folder_of(path) for path in sources}, set(FOLDERS))
        self.assertEqual(list(faults(sources)), [])

    def test_every_kind_of_name_is_seen(self) -> None:
        header = """#define LERAY_A_H
#define MACRO(x) 1 /* int comment(void); */
enum { FIRST = 1, SECOND };
typedef struct { struct { int member[2]; } inner; } Type;
typedef int (*Callback)(void *context);
static inline int inlined(int x) { return other(x); }
extern const int variable[FIRST];
const Type *function(int (*argument)(void), double values[2]);
"""
        self.assertEqual(
            list(declared_names(header)),
            ["MACRO", "FIRST", "SECOND", "Type", "Callback", "inlined", "variable", "function"])

    def test_each_breach_is_reported(self) -> None:
        sources = {
            "fem/fem.h": '#include "solver/fem/mesh.h"\nint fem_solve(void);',
            "fem/mesh.h": "int mesh_read(void);",
            "fem/space.h": '#include "solver/io/io.h"\nint space_create(void);',
            "io/io.h": '#include "solver/fem/fem.h"\nint io_write(void);',
        }
        self.assertEqual(list(faults(sources)), [
            "fem/space.h includes io/io.h, from a later folder",
            "fem/mesh.h is public, and mesh_read lacks the prefix fem"])


if __name__ == "__main__":
    unittest.main()
