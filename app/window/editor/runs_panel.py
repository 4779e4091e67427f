"""The panel in which intended runs are painted, and their rules derived."""

import json
from dataclasses import replace
from functools import partial

from pentagrid.automaton.deriving.derivation import Conflict, DerivedRules
from pentagrid.automaton.deriving.intent import Need, Run
from pentagrid.automaton.rules.table import RuleTable
from pentagrid.window.editor.frame_tool import FrameTool
from pentagrid.window.editor.tool import InSight
from pentagrid.window.model.window_model import WindowModel
from pentagrid.window.ui.form import Form
from pentagrid.window.ui.panes import Panel
from pentagrid.window.ui.theme import TEXT
from pentagrid.window.ui.widgets import Choice

_MOST_CONFLICTS = 12


class RunsPanel(Panel):
    """The runs, their frames and their conflicts, for a table of rules with no tracks or parts."""

    name = "runs"
    title = "Intended runs"
    icon = "footprints"
    tab = "Runs"
    why = "Runs are painted over plain cells, under a table. File, New gives an empty plane."

    def __init__(self, model: WindowModel, in_sight: InSight) -> None:
        super().__init__(model)
        self.tool = FrameTool(model, in_sight)
        self._typed = {"States": "white, blue, red", "Tiling": "5,4"}
        self._sketched: object = None

    @property
    def wants_room(self) -> bool:
        return True

    def available(self) -> bool:
        scenario = self.model.scenario
        pieces = self.model.scenario.railway.pieces
        bare = pieces is not None and not (pieces.parts or pieces.tracks)
        is_table = isinstance(scenario.automaton.rules, RuleTable)
        return bare and is_table and self.model.file.is_scenario

    def opens_with_scenario(self) -> bool:
        """It does if nothing moves because its rules are still to be derived."""
        return bool(self.tool.runs) and self.model.simulation.at_rest

    def closed(self) -> None:
        self.tool.put_down()
        if self.model.selection.tool is self.tool:
            self.model.selection.tool = None
            self.model.appearance.sketch = ()

    def tick(self, seconds: float) -> None:
        tool = self.tool
        model = self.model
        tool.catch_up()
        model.selection.tool = tool if tool.runs else None
        still = bool(tool.runs) and not model.playback.busy and not model.simulation.step
        cell = model.selection.hovered
        brush_state = cell, tool.option, tool.progress
        key = still, self.contents(), brush_state, model.camera.current.cell
        if key != self._sketched:
            self._sketched = key
            brush = () if cell is None else tool.preview(cell).annotations
            model.appearance.sketch = (*tool.annotations(), *brush) if still else ()

    def build(self, form: Form) -> None:
        tool = self.tool
        tool.catch_up()
        if not tool.runs:
            self._build_start(form)
            return
        names = {None: "Still cells"} | {k: f"Run {run.name}" for k, run in enumerate(tool.runs)}
        runs = [
            Choice(name, partial(tool.show, k, 0), selected=partial(self._is_shown, k))
            for k, name in names.items()
        ]
        form.buttons(*runs, Choice("New run", tool.add_run), columns=min(3, len(runs) + 1))
        if tool.run:
            self._build_frames(form, tool.run)
        options = tool.options
        choose = partial(setattr, tool, "option")
        form.choice(options, lambda: tool.option, choose, columns=min(len(options), 4))
        if tool.deriving.busy:
            form.buttons(Choice("Stop", tool.deriving.cancel, "square"))
            form.text(self._progress, style="small", lines=2)
        elif all(len(run.frames) == 1 for run in tool.runs):
            form.text(
                "Paint the cells that move. Then add a frame with +, and paint their next step."
            )
        elif tool.found:
            self._build_result(form, tool.found)

    def contents(self) -> object:
        tool = self.tool
        return self.model.simulation, tool.chosen, tool.step, id(tool.found), tool.deriving.busy

    def _progress(self) -> str:
        return str(self.tool.deriving.progress or "deriving").capitalize()

    def _is_shown(self, index: int | None) -> bool:
        return self.tool.chosen == index

    def _build_start(self, form: Form) -> None:
        form.text("Paint how cells should move, frame by frame, and have the rules derived.", TEXT)
        form.text(f"They are added to the table “{self.model.scenario.automaton.name}”.")
        form.buttons(Choice("New run", self.tool.add_run, "plus", primary=True))
        form.heading("Or from no rules")
        for label, text in self._typed.items():
            form.entry(text, partial(self._typed.__setitem__, label), label)
        form.buttons(Choice("New table", self._begin))

    def _begin(self) -> None:
        states = [name.strip() for name in self._typed["States"].split(",")]
        tiling = json.dumps(self._typed["Tiling"], ensure_ascii=False)
        names = json.dumps(states, ensure_ascii=False)
        tables = f"\n[automaton]\ntiling = {tiling}\nstates = {names}\n"
        self.model.file.new(self.tool.add_run, tables)

    def _build_frames(self, form: Form, run: Run) -> None:
        tool = self.tool
        step = self.tool.step
        last = len(run.frames) - 1

        def go(by: int) -> None:
            tool.show(tool.chosen, (step + by) % len(run.frames))

        delete = partial(tool.splice, step, 1) if last else partial(tool.write, None)
        close = partial(tool.write, replace(run, closed=not run.closed))
        form.text(f"Paint the frame of step {step}. The last is {last}.", TEXT)
        form.buttons(
            Choice("", partial(go, -1), "chevron-left", "Frame before"),
            Choice("", partial(go, 1), "chevron-right", "Next frame"),
            Choice("", partial(tool.splice, step + 1, 0, {}), "plus", "Add an empty frame"),
            Choice("", partial(tool.splice, step + 1, 0, run.frames[step]), "copy", "Add a copy"),
            Choice("", delete, "trash-2", f"Delete this {'frame' if last else 'run'}"),
            Choice(
                "", close, "repeat", "Closed: the first frame follows the last", lambda: run.closed
            ),
        )

    def _build_result(self, form: Form, found: DerivedRules) -> None:
        label = "Find marks, and derive" if found.conflicts else "Derive and watch"
        form.buttons(Choice(label, self.tool.derive, "play", primary=True))
        if not found.conflicts:
            form.text(f"No conflict. New rules: {len(found.rules):,}.")
            return
        form.heading(f"Conflicts: {len(found.conflicts):,}")
        form.text(
            "Cells with one number see the same, and must do different things.", style="small"
        )
        for k, conflict in enumerate(found.conflicts[:_MOST_CONFLICTS], 1):
            visit = partial(self._visit, conflict)
            form.row(Choice(f"Conflict {k}", visit, detail=found.told(conflict)))

    def _visit(self, conflict: Conflict) -> None:
        """Go to the one cell, or from there to the other."""
        need, other = conflict
        tool = self.tool
        on_show = tool.run, tool.step, self.model.camera.current.cell
        there = on_show == (need.run, need.step, need.cell)
        tool.visit(other if there and isinstance(other, Need) else need)
