import json

import numpy
import pytest
from command import pentagrid as command
from matplotlib.figure import Figure

import pentagrid


def test_it_does_what_the_commands_do():
    printed = json.loads(command("run", "sensor-red", "--steps", 14, "--json").out)
    automaton = pentagrid.load("sensor-red")
    assert [passed._asdict() for passed in automaton.passes(14)] == printed["passes"]
    assert automaton.cells() == {c: state for state in ("blue", "red") for c in printed[state]}
    assert automaton.locomotives() == printed["locomotives"]


def test_it_steps_both_ways_and_reads_cells_by_name():
    automaton = pentagrid.load("vertical-down-simple")
    automaton.step(numpy.int8(3))
    assert automaton.trace(["0(0)"], 6) == {"0(0)": [17, 17, 18, 20, 32, 17]}  # table 3
    automaton.seek(6)
    assert (automaton.time, automaton.state("0 (0)"), automaton.rule("0(0)")) == (6, "red", 20)
    assert automaton.cells(1) == {"0(0)": "red", "1(2)": "blue", "1(4)": "blue"}
    automaton.step(10**40)
    assert automaton.at_rest
    assert repr(automaton).endswith("at step 1.00e40>")


def test_a_program_takes_its_registers():
    assert pentagrid.load("add", X=1, Y=1).compute()["X"] == 2


def test_it_draws_into_given_axes_a_file_and_a_notebook(tmp_path):
    automaton, figure = pentagrid.load("fork"), Figure()
    axes = figure.subplots()
    empty = len(axes.get_children())
    assert automaton.figure(ax=axes) is figure
    assert len(axes.get_children()) > empty
    automaton.save_figure(tmp_path / "fork.pdf", range(2))
    assert (tmp_path / "fork.pdf").read_bytes().startswith(b"%PDF")
    first = automaton._repr_png_()
    automaton.step(5)
    assert first.startswith(b"\x89PNG")
    assert automaton._repr_png_() != first


def test_the_public_names_exist_and_bad_input_is_one_kind_of_error():
    assert all(getattr(pentagrid, name).__doc__ for name in pentagrid.__all__)
    assert "doubler" in pentagrid.bundled()
    assert " ".join(pentagrid.neighbours("1(1)")) == (
        "0(0) 2(1) 3(1) 4(1) 2(2) 1(2) 1(5) 7(1) 10(1) 5(2)"
    )
    automaton = pentagrid.load("fork")
    for mistake in (lambda: automaton.state("1(6)"), lambda: automaton.step(-1)):
        with pytest.raises(pentagrid.PentagridError):
            mistake()
