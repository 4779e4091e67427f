"""Changing many keys at once, however their table is written."""

import tomllib

import pytest

from pentagrid.scenario.edit.toml_draft import TomlDraft

SPELLINGS = [
    "[Wires]\nA.out = 1  # mine\nb.out = 2\n[view]\nz = 0",
    "Wires.A.out = 1  # mine\nWires.b.out = 2\n[view]\nz = 0",
    "Wires = { A.out = 1, b = { out = 2 } }  # mine\n[view]\nz = 0",
    "[Wires.A]\nout = 1  # mine\n[Wires.b]\nout = 2\n[view]\nz = 0",
]


@pytest.mark.parametrize("text", SPELLINGS)
def test_many_keys_are_set(text):
    draft = TomlDraft(text)
    draft.update(("view",), {("x",): 7, ("z",): 8, ("y",): 9})
    draft.update(("wires",), {("a", "out"): 3, ("b", "left"): 4})
    wires = {"A": {"out": 3}, "b": {"out": 2, "left": 4}}
    assert tomllib.loads(draft.text) == {"Wires": wires, "view": {"x": 7, "y": 9, "z": 8}}
    assert "# mine" in draft.text


@pytest.mark.parametrize("text", SPELLINGS)
def test_many_keys_are_deleted(text):
    draft = TomlDraft(text)
    draft.delete(("wires", "a"), ("view", "z"), ("wires", "none"))
    assert tomllib.loads(draft.text) == {"Wires": {"b": {"out": 2}}, "view": {}}
    assert "# mine" in draft.text
