"""module_folder.py PREFIX BINDIR: prints where Python modules go, and the way there from BINDIR."""
import os
import site
import sys
from pathlib import Path

prefix = Path(sys.argv[1])
# A folder that this Python searches, if the prefix has one.
searched = [Path(each) for each in [*site.getsitepackages(), site.getusersitepackages()]]
usual = prefix / "lib" / "python{}.{}".format(*sys.version_info) / "site-packages"
folder = next((each for each in searched if each.parent.parent == prefix / "lib"), usual)
print(folder, os.path.relpath(folder, prefix / sys.argv[2]), sep="\n")
