"""Changing which kit a scenario's or a program's text names.

>>> print(with_kit("format = 1", "a.toml", None, "two-states"), end="")
format = 1
kit = "two-states"
"""

import os
import re
from collections.abc import Mapping
from pathlib import Path

from pentagrid.errors import PentagridError
from pentagrid.railway.kit import Kit, bundled_kit, bundled_kits
from pentagrid.scenario import catalogue
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.kits import is_bundled_kit, kit_named, read_kit_key
from pentagrid.scenario.read.library import laid_for
from pentagrid.text.fields import Field, FileError, entries_of, items_of
from pentagrid.text.names import fold
from pentagrid.text.other_files import OtherFiles

#: The tables that give cells or rules, and so hold for one kit only.
_OF_ONE_KIT = {
    "cells": "cells placed by hand",
    "painted": "cells painted by hand",
    "kinds": "kinds of part drawn by hand",
    "run": "intended runs",
    "automaton": "rules of its own",
}
_CELL_NAME = re.compile(r"\d\(\d\)")


def chosen_kit(kit: str) -> Kit:
    """The kit of `--kit`. A file's name is taken from the working directory."""
    try:
        return kit_named(kit)
    except FileError:
        raise
    except PentagridError as error:
        raise PentagridError(f"--kit: {error}") from None


def with_kit(text: str, source: str, path: Path | None, kit: str) -> str:
    """The text of the scenario file at `path` under another kit: a bundled name or a file.

    It is the same text if that names the kit already. A bundled scenario loses the description that
    came with it, which tells of its own kit. Raises PentagridError if it has cells placed by hand.
    """
    top = Field.parse(text, source).keywords()
    own = read_kit_key(top, path, OtherFiles())
    chosen = chosen_kit(kit)
    if _is_same(chosen, own):
        return text
    if "automaton" in top and "parts" not in top and "track" not in top:
        raise PentagridError(f"{source} has no tracks or parts, and so takes no kit")
    if found := _placed_by_hand(top):
        at, what = found
        raise at.error(
            f"this has {what} for the kit {own.name}, so it cannot be built from the kit "
            f"{chosen.name}. Parts, wires and locomotives on ports suit every kit",
            with_keys=False,
        )
    draft = _under(kit, text)
    if path is None and source in catalogue.files():
        _adapt_bundled(draft, top, source, chosen)
    return draft.text


def meant_for_kit(text: str, source: str, kit: str) -> str:
    """The text with only its key `kit` changed, for cells and runs that were drawn for that kit."""
    Field.parse(text, source)  # which says what is wrong with bad TOML
    chosen_kit(kit)
    draft = TomlDraft(text)
    draft.set(("kit",), _lasting_name(kit))
    return draft.text


def _adapt_bundled(draft: TomlDraft, top: Mapping[str, Field], name: str, kit: Kit) -> None:
    """Take out what tells of a bundled scenario's own kit, and put in what is saved for this."""
    original = Field.parse(catalogue.scenario_text(name)[0], name).keywords()
    for key in ("layout", "next"):
        draft.delete((key,))
    if "goal" in top:  # the description is the task, and stays
        hints = [hint.text() for hint in items_of(top["goal"].keywords(), "hints")]
        draft.set(("goal", "hints"), [hint for hint in hints if not _CELL_NAME.search(hint)])
    elif _is_bundled_description(top, original):
        draft.set(("description",), kit.description)
    saved = laid_for(kit, name)
    for port, turns in saved.get("at-least", {}).items():
        draft.set(("wires", *port.split("."), "at-least"), turns)
    for key, value in saved.get("layout", {}).items():
        draft.set(("layout", key), value)


def _is_bundled_description(top: Mapping[str, Field], original: Mapping[str, Field]) -> bool:
    """Whether the description is the `original` file's or a bundled kit's, and not the user's."""
    if "description" not in top:
        return True
    bundled = [bundled_kit(name).description for name in bundled_kits()]
    return top["description"].text() in (original["description"].text(), *bundled)


def program_with_kit(text: str, source: str, path: Path | None, kit: str) -> str:
    """The text of the program at `path` under another kit."""
    _, top = catalogue.split_program(text, source)
    if _is_same(chosen_kit(kit), read_kit_key(top, path, OtherFiles())):
        return text
    program, tables = catalogue.split_tables(text)
    if "kit" not in top:
        tables = f'kit = ""\n{tables}'
        program = program.rstrip("\n") + "\n\n"
    return program + _under(kit, tables).text


def _under(kit: str, text: str) -> TomlDraft:
    """Some TOML with another kit. Its stops become comments: their steps were the old kit's."""
    draft = TomlDraft(text)
    draft.set(("kit",), _lasting_name(kit))
    draft.comment_out("stop")
    return draft


def _is_same(one: Kit, other: Kit) -> bool:
    """Whether two kits are one bundled kit, or were read from one file."""
    if one.path and other.path:
        return one.path.samefile(other.path)
    return one is other


def _lasting_name(kit: str) -> str:
    """A name for a kit that means the same from every folder."""
    if is_bundled_kit(kit):
        return fold(kit)
    return Path(os.path.abspath(os.path.expanduser(kit))).as_posix()


def _placed_by_hand(top: Mapping[str, Field]) -> tuple[Field, str] | None:
    """The first thing in a file that depends on its kit's cells, and what that is."""
    for key, what in _OF_ONE_KIT.items():
        if key in top and top[key].value:
            return top[key], what
    if "parts" not in top:  # plain track has the same cells in every kit
        return None
    spots = [item for listed in entries_of(top, "locomotives").values() for item in listed.items()]
    for spot in (*spots, *entries_of(top, "probes").values()):
        name = str(spot.value)
        if "(" in name or not name.rpartition(".")[2][:1].isalpha():
            return spot, "a locomotive or a probe on a cell chosen by hand"
    return None
