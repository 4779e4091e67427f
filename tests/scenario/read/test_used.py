"""Kinds and circuits from other files."""

from pathlib import Path

import pytest

from pentagrid.api import open_scenario
from pentagrid.errors import PentagridError
from pentagrid.scenario.edit.document import Document
from pentagrid.scenario.run import ScenarioRun
from pentagrid.schematic.schematic import Schematic

OWN_PART = (Path(__file__).parents[2] / "files/cases/own-part.toml").read_text()
KIND, SCENE = OWN_PART[OWN_PART.index("[kinds") :].split("[parts]")


def circuit(name, kind):
    return f'circuits.{name}.parts.p = "{kind}"\n'


@pytest.fixture
def write(tmp_path):
    def write(**texts):
        """The first file's path. Two underscores in a name stand for a slash."""
        paths = [tmp_path / f"{name.replace('__', '/')}.toml" for name in texts]
        for path, text in zip(paths, texts.values(), strict=True):
            path.parent.mkdir(exist_ok=True)
            path.write_text(f"format = 1\n{text}")
        return str(paths[0])

    return write


def kinds(scenario):
    return {name: node.kind for name, node in scenario.railway.netlist.parts.items()}


def test_a_kind_from_two_files_away_runs_and_is_drawn_as_in_its_own_file(write):
    used = open_scenario(
        write(
            top=f'use = ["lib/a.toml", "lib/b.toml"]\n[parts]{SCENE}',
            lib__a='use = "b.toml"',
            lib__b=KIND,
        )
    )
    own = open_scenario(write(own=f"{KIND}[parts]{SCENE}"))
    assert ScenarioRun(used).passes(200) == ScenarioRun(own).passes(200) != []
    assert [symbol.block.kind for symbol in Schematic.of(used).plan.symbols] == ["fork"]


def test_names_mean_what_they_do_in_the_file_that_they_stand_in(write):
    top = write(
        top=f'use = "a.toml"\n{circuit("inner", "sensor")}parts = {{ x = "outer", y = "inner" }}',
        a=f'{circuit("inner", "fork")}{circuit("outer", "inner")}parts.unused = "doubler"',
    )
    assert kinds(open_scenario(top)) == {"x/p/p": "fork", "y/p": "sensor"}


@pytest.mark.parametrize(
    ("others", "message"),
    [
        ({}, r"top.toml, line 2, use: there is no file .*a.toml"),
        ({"a__b": "", "a": 'use = "a"'}, r"a.toml, line 2, use: .* is a folder"),
        ({"a": 'use = "top.toml"'}, r"a.toml, line 2, use: .*top.toml > a.toml > top.toml"),
        ({"a": 'use = "b.toml"', "b": 'use = "./a.toml"'}, r": a.toml > b.toml > a.toml"),
        ({"a": "\n" + circuit("c", "frok")}, r"a.toml, line 3, .*did you mean 'fork'"),
        ({"a": "oops\nx = 1"}, r"a.toml, line 2.*not valid TOML"),
        ({"a": KIND.replace('"1(2)", ', "")}, r"a.toml, line 2, kinds.splitter"),
        (
            {"a": 'use = "b.toml"\n' + KIND.replace("feed", "in"), "b": KIND},
            r"a.toml, line 3.*b.toml has another kind",
        ),
        (
            {"a": 'use = ["b.toml", "d.toml"]', **dict.fromkeys("bd", circuit("c", "fork"))},
            r"top.toml, line 3.*b.toml and .*d.toml each have a circuit 'c'",
        ),
    ],
)
def test_an_error_names_the_file_that_has_it(write, others, message):
    with pytest.raises(PentagridError, match=message):
        open_scenario(write(top='use = "a.toml"\nparts.x = "c"', **others))


@pytest.mark.parametrize("use", ['"a.toml"', '["a.toml"]  # mine'])
def test_saved_in_another_folder_it_uses_the_same_file(write, tmp_path, use):
    document = Document.open(write(x__top=f'use = {use}\nparts.x = "c"', x__a=circuit("c", "fork")))
    write(y__a=circuit("c", "sensor"))
    document.describe("Changed")
    for target in ("y/copy.toml", "copy.toml"):
        document.save(tmp_path / target)
        assert kinds(open_scenario(str(tmp_path / target))) == {"x/p": "fork"}
    assert '"x/a.toml"' in document.text
    assert document.undo() and kinds(document.scenario) == {"x/p": "fork"}
