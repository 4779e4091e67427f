"""An editable install finds files that a wheel would leave out, so the lists are checked here."""

import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
SETUP = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]


def test_every_package_is_listed():
    found = {
        ".".join([package, *file.parent.relative_to(ROOT / folder).parts])
        for package, folder in SETUP["package-dir"].items()
        for file in (ROOT / folder).rglob("*.py")
    }
    assert found == set(SETUP["packages"])


def test_every_data_file_is_listed():
    for package, folder in SETUP["package-dir"].items():
        patterns = ["**/*.py", "**/*.pyc", *SETUP["package-data"].get(package, ())]
        listed = {file for pattern in patterns for file in (ROOT / folder).glob(pattern)}
        assert {file for file in (ROOT / folder).rglob("[!.]*") if file.is_file()} <= listed
