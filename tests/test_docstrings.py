"""The examples in docstrings run, and no class name is used twice."""

import ast
import doctest
from collections import Counter
from importlib import import_module
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SOURCES = {
    ".".join([*package, *file.relative_to(ROOT / folder).with_suffix("").parts]).removesuffix(
        ".__init__"
    ): file.read_text(encoding="utf-8")
    for folder, package in (("app", ["pentagrid"]), ("geometry", ["pentagrid", "geometry"]))
    for file in sorted((ROOT / folder).rglob("*.py"))
}


@pytest.mark.parametrize("name", [name for name, text in SOURCES.items() if ">>> " in text])
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(import_module(name), optionflags=doctest.ELLIPSIS)
    assert result.attempted and not result.failed


def test_no_class_name_is_used_twice():
    names = Counter(
        node.name.lstrip("_")
        for text in SOURCES.values()
        for node in ast.parse(text).body
        if isinstance(node, ast.ClassDef)
    )
    assert [name for name, count in names.items() if count > 1] == []
