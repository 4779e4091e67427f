"""The source tree as a whole: its lists of files and libraries, and its names.

An editable install finds files that a wheel would leave out, so the lists are checked here.
"""

import re
import sys
import tomllib
from collections import defaultdict
from importlib.metadata import packages_distributions
from pathlib import Path

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
SETUP = PROJECT["tool"]["setuptools"]


def test_every_data_file_is_listed():
    for package, folder in SETUP["package-dir"].items():
        patterns = ["**/*.py", "**/*.pyc", *SETUP["package-data"].get(package, ())]
        listed = {file for pattern in patterns for file in (ROOT / folder).glob(pattern)}
        assert {file for file in (ROOT / folder).rglob("[!.]*") if file.is_file()} <= listed


def test_every_library_that_is_imported_is_declared():
    def plain(requirement):
        return re.match(r"[\w-]+", requirement)[0].lower().replace("_", "-")

    project, provided = PROJECT["project"], packages_distributions()
    extras = project["optional-dependencies"]
    declared = set(map(plain, project["dependencies"] + extras["video"] + extras["solve"]))
    declared.add("ipython")  # used only where a notebook has already imported it
    for file in [*ROOT.glob("app/**/*.py"), *ROOT.glob("geometry/*.py")]:
        lines = re.findall(
            r"^ *(?:import (\w+)[\w. ]*$|from (\w+)\S* import)", file.read_text("utf-8"), re.M
        )
        for name in set(map("".join, lines)) - sys.stdlib_module_names - {"pentagrid"}:
            assert declared & set(map(plain, provided[name])), f"{file.name}: {name}"


def test_the_citation_is_of_this_version():
    citation = (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert f"\nversion: {PROJECT['project']['version']}\n" in citation


def test_no_two_public_classes_share_a_name():
    places = defaultdict(list)
    for file in [*ROOT.glob("app/**/*.py"), *ROOT.glob("geometry/*.py")]:
        for name in re.findall(r"^class ([A-Z]\w*)", file.read_text("utf-8"), re.M):
            places[name].append(file.relative_to(ROOT).as_posix())
    assert places["World"] == ["app/automaton/stepping/world.py"]
    assert {name: files for name, files in places.items() if len(files) > 1} == {}
