"""Every example in the manual runs, and prints what the manual says.

The blocks of a page run in order, in one folder. A `toml`, `rm` or `rule` block that opens with a
comment naming a file is saved there. A `text` block straight after an example is its output.
"""

import doctest
import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stdout
from importlib import import_module
from pathlib import Path

import pytest
from command import pentagrid

from pentagrid.api import open_scenario
from pentagrid.automaton.rules.rule_file import read_rule
from pentagrid.cli.main import COMMANDS

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n?```text\n(.*?)^```\n)?", re.M | re.S)

# The real command, but for a window that closes after a few frames.
COMMAND = f"""
import sys
from pentagrid.cli.main import main
from pentagrid.window import main as window

def glimpse(scenario):
    sys.path.insert(0, {str(ROOT / "tests")!r})
    from window_driver import Driver
    Driver(scenario).frames(3)

window.open_window = glimpse
sys.exit(main())
"""
# Installing is tried by .ci/installed, and `make test` must not start itself.
PRELUDE = f"""
set -euo pipefail
pentagrid() {{ {shlex.join([sys.executable, "-c", COMMAND])} "$@"; }}
make() {{ command make --dry-run -C {shlex.quote(str(ROOT))} "$@" >/dev/null; }}
[ -n "${{CI:-}}" ] || command -v pdflatex >/dev/null || pdflatex() {{ :; }}
git() {{ :; }}; cd() {{ :; }}; pip() {{ :; }}; pipx() {{ :; }}; uv() {{ :; }}
"""


def plain_commands(code):
    """The arguments of each line, if all are `pentagrid` commands that need nothing of a shell."""
    code = code.replace("\\\n", " ")
    unquoted = re.sub(r"""'[^'\n]*'|"[^"$`\n]*"|(^|\s)#.*""", " ", code)
    if re.search(r"""[|&;<>()$`*?~{}'"]""", unquoted):
        return None
    lines = [words for line in code.splitlines() if (words := shlex.split(line, comments=True))]
    if all(words[0] == "pentagrid" and COMMANDS.keys() & words[1:2] for words in lines):
        return [words[1:] for words in lines]
    return None


def run_shell(code):
    """What a block prints. Most run in this process, which saves starting Python for each line."""
    if commands := plain_commands(code):
        results = [pentagrid(*words) for words in commands]
        assert not any(result.status for result in results), (code, results)
        return "".join(result.out for result in results)
    done = subprocess.run(["bash", "-c", PRELUDE + code], capture_output=True, text=True)
    assert done.returncode == 0, code + done.stdout + done.stderr
    return done.stdout


def run_block(language, code, names):
    """Run one block, and give what it prints."""
    if language == "sh":
        return run_shell(code)
    with redirect_stdout(io.StringIO()) as out:
        if language == "python" and code.startswith(">>>"):
            test = doctest.DocTestParser().get_doctest(code, names, "example", None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert not runner.run(test, clear_globs=False).failed, out.getvalue()
            names.update(test.globs)
        elif language == "python":
            exec(code, names)
        elif language in ("toml", "rm", "rule"):
            named = re.match(rf"# (\S+\.{language})\s", code)
            path = Path(named[1] if named else f"example.{language}")
            path.write_text(code, encoding="utf-8")
            read_rule(code, path.name) if language == "rule" else open_scenario(str(path))
        else:
            assert language in ("text", "mermaid"), f"say what this block is:\n{code}"
    return out.getvalue()


def _marked(page):
    is_slow = page.stem in ("README", "deriving", "figures", "machine", "page", "two-states")
    return pytest.param(page, marks=[pytest.mark.slow] if is_slow else [])


@pytest.mark.skipif(not shutil.which("bash") and not os.environ.get("CI"), reason="needs bash")
@pytest.mark.parametrize("page", list(map(_marked, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, code, shown in BLOCK.findall(page.read_text(encoding="utf-8")):
        printed = run_block(language, code, names)
        if shown and language in ("sh", "python"):
            flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
            assert doctest.OutputChecker().check_output(shown, printed, flags), code + printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)', prose):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


#: Each limit, and how its row of docs/limits.md begins.
LIMIT_ROWS = {
    "text.reading.MAX_FILE_BYTES": "a file,",
    "scenario.read.turns.MAX_TURNS": "turns, in one track",
    "scenario.read.library.MAX_PARTS": "parts,",
    "scenario.read.library.MAX_NESTING": "circuits inside",
    "scenario.read.depth.MAX_DEPTH": "distance from",
    "scenario.read.depth.MAX_TOTAL_DEPTH": "those distances",
    "geometry.names.MAX_NAME_DIGITS": "a node's number elsewhere",
    "geometry.names.MAX_WALK_STEPS": "a walk",
    "layout.compact.record.MAX_CELLS": "turns of a saved layout",
    "text.fields.MAX_NAME_LENGTH": "a name",
    "scenario.read.loading.MAX_TITLE": "a title",
    "scenario.read.loading.MAX_DESCRIPTION": "a description",
    "scenario.read.other_scenarios.MAX_USED": "other files",
    "scenario.read.kinds.MAX_CELLS": "cells of a kind",
    "scenario.read.kinds.MAX_LEVEL": "their distance",
    "scenario.read.kinds.MAX_PORTS": "ports of such",
    "scenario.read.stops.MAX_STOPS": "stops",
    "scenario.read.stops.MAX_STOP_TEXT": "a stop's text",
    "scenario.read.runs.MAX_CELLS": "cells in all the frames",
    "scenario.read.goals.MAX_PASSES": "`passes` of a goal",
    "scenario.read.goals.MAX_CASES": "`cases` of a goal",
    "scenario.read.goals.MAX_HINT": "a hint",
    "scenario.checks.judge.MAX_INSTRUCTIONS": "instructions carried out",
    "layout.planar.crossings.MAX_CROSSINGS": "crossings;",
    "layout.rings.atlas.MAX_DIGITS": "a node's number, in a cell",
    "layout.rings.block.MAX_STUB": "`at-least`",
    "layout.rings.railway.MAX_LISTED": "cells of track",
    "machine.program.MAX_INSTRUCTIONS": "instructions in a program",
    "machine.program.MAX_REGISTERS": "registers",
    "machine.program.MAX_VALUE": "a register's starting value",
    "scenario.studies.compute.MAX_CARRIED_OUT": "instructions that `compute`",
    "scenario.studies.compute.MAX_GROWTH": "growth of a register",
    "automaton.states.MAX_STATES": "states",
    "automaton.rules.table_reader.MAX_TRANSITIONS": "transitions in a table",
    "figures.web.rules.MAX_TRANSITIONS": "transitions that a web page",
    "automaton.rules.table_reader.MAX_BINDINGS": "choices of the bound",
    "automaton.stepping.dense.MAX_CELLS": "the population |",
    "automaton.stepping.dense.MAX_SIGHTINGS": "the population times",
    "automaton.stepping.world.MAX_SPREAD": "cells that a railway's run",
    "automaton.finite.MAX_TRAVEL": "the level",
    "automaton.patterns.soup.MAX_FILL": "cells in a random fill",
    "window.editor.select_tool.MAX_SELECTED": "cells that are selected",
    "automaton.deriving.solving.MAX_REGION": "cells among which `derive",
    "window.panels.objects.MAX_LISTED_CELLS": "cells among which the Objects panel",
    "automaton.patterns.settling.MAX_SURVEYED_CELLS": "cells among which following",
    "automaton.patterns.settling.MAX_SURVEYED_PERIOD": "the period of an object",
    "automaton.patterns.pattern.MAX_AIMED_STEPS": "steps ahead",
    "automaton.patterns.pattern.MAX_CODED_PERIOD": "the period up to which",
    "automaton.patterns.pattern.MAX_CODED_CELLS": "the cells up to which",
    "figures.cell_graph.MAX_NODES": "cells in a `graph`",
    "schematic.graph.MAX_BLOCKS": "boxes at one level",
    "schematic.graph.MAX_LINKS": "wires at one level",
    "text.counts.MAX_EXPONENT": "the exponent",
    "scenario.checks.findings.MAX_STEPS": "`check --steps`",
    "cli.layout.MAX_EFFORT": "`layout --effort`",
    "geometry.balls.MAX_RADIUS": "`--radius`",
    "geometry.balls.MAX_BALL": "cells within that radius",
    "automaton.stepping.simulation.MAX_PASSES": "passes",
    "automaton.stepping.execution_table.MAX_ENTRIES": "cells times steps",
    "figures.options.figure.MAX_SIDE": "a side |",
    "figures.options.values.MAX_TITLE": "`--title`",
    "geometry.camera.MAX_ZOOM": "`--zoom`",
    "figures.options.table.MAX_PANELS": "steps on a page",
    "figures.options.figure.MAX_PIXELS": "a PNG",
    "figures.options.values.MAX_FRAMES": "frames of a figure's GIF",
    "figures.options.figure.MAX_GIF_SIDE": "a side of a figure's GIF",
    "figures.films.film.MAX_FILM_WIDTH": "a film's width",
    "figures.options.table.MAX_SECONDS": "a film's length",
    "figures.films.video.MAX_WEBP_FPS": "frames a second",
    "schematic.timing.MAX_CHANGES": "changes in a timing",
}


def test_every_limit_is_stated():
    rows = (ROOT / "docs/limits.md").read_text(encoding="utf-8").splitlines()
    internal = {"MAX_FAULTS", "MAX_POINTS", "MAX_LAMPS"}  # these refuse nothing by their number
    limits = {
        ".".join([*file.relative_to(ROOT).with_suffix("").parts, name]).removeprefix("app.")
        for file in [*ROOT.glob("app/**/*.py"), *ROOT.glob("geometry/*.py")]
        for name in re.findall(r"^(MAX_\w+) = ", file.read_text("utf-8"), re.M)
        if name not in internal
    }
    assert limits == LIMIT_ROWS.keys()
    for limit, start in LIMIT_ROWS.items():
        module, _, name = f"pentagrid.{limit}".rpartition(".")
        value = getattr(import_module(module), name) * (25.4 / 72 if name == "MAX_SIDE" else 1)
        (row,) = (row for row in rows if row.startswith(f"| {start}"))
        assert re.match(r" ([\d,]*\d)", row.split("|")[2])[1] == f"{round(value):,}", limit
