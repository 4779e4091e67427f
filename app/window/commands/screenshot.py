"""The view as a PNG that is fit for a paper, at one key."""

from dataclasses import replace
from functools import partial
from math import ceil
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.geometry.numerals import short_count
from pentagrid.text.writing import plain_stem
from pentagrid.window.disc.view import DiscView
from pentagrid.window.model.jobs import Job, report
from pentagrid.window.model.window_model import WindowModel

_SHORTER_SIDE = 2100  # pixels: two columns of a journal, at 300 to the inch


def take_screenshot(model: WindowModel, disc: DiscView, of_schematic: bool) -> None:
    """Have another process save the disc or the schematic in the current folder, and say so."""
    # The window opens sooner without the code of figures.
    from pentagrid.figures.background import TaskResult, packed, run_apart
    from pentagrid.figures.options.figure import Options
    from pentagrid.figures.screenshot import save_screenshot
    from pentagrid.window.dialogs.export_view import camera_options, present_step

    scenario = model.simulation.scenario
    step = model.simulation.step
    # The style has what the guided run points at, but not what the pointer or a tool does.
    style = replace(disc.style, palette=disc.style.palette.suited(scenario.automaton.states))
    if of_schematic:
        given: dict[str, object] = {"schematic": True, "steps": step, "dpi": 300}
        width = _SHORTER_SIDE
    else:
        given = {**camera_options(model, disc), "steps": step, "dpi": 300}
        left, bottom, right, top = Options.read(scenario, "png", given).crop
        width = ceil(_SHORTER_SIDE * max(1, (right - left) / (top - bottom)))
    options = Options.read(scenario, "png", given | {"width": f"{width}px"})
    options = replace(options, style=style, known=present_step(model))
    stem = plain_stem(scenario.source) or "pentagrid"
    wanted = _here() / f"{stem}-step-{short_count(step).replace(',', '')}.png"

    def saved(outcome: TaskResult) -> None:
        model.notices.say(f"Saved {wanted.with_name(outcome.result)}")

    task = packed(partial(save_screenshot, scenario, options, wanted))
    # Each has a job of its own, since a second screenshot must not cancel the first.
    Job(model.jobs).start(partial(run_apart, task, report), saved)
    model.notices.say("Saving a screenshot…")


def _here() -> Path:
    try:
        return Path.cwd()
    except OSError as error:
        raise PentagridError(f"the current folder cannot be used: {error.strerror}") from None
