"""Writing down, in a file, the cells that the loader chose for it."""

from collections.abc import Container

from pentagrid.railway.netlist import End
from pentagrid.scenario.edit.railway_edits import Rewrite, part_table
from pentagrid.scenario.edit.toml_draft import TomlDraft
from pentagrid.scenario.read.loading import Loaded


def with_record(text: str, loaded: Loaded) -> str:
    """The text with the `[layout]` that gives the same cells again."""
    record = loaded.built.record
    if record is None or loaded.built.kept:
        return text
    draft = TomlDraft(text)
    draft.delete(("layout",))
    for key, value in record.items():
        draft.set(("layout", key), value)
    return draft.text


def is_packed(loaded: Loaded) -> bool:
    """Whether the file has wires, circuits as parts, or parts that it gives no place."""
    members = loaded.scene.members.values()
    return loaded.built.record is not None or not all(isinstance(m.kind, str) for m in members)


def unpacked(text: str, loaded: Loaded) -> str:
    """The text with its wires and circuits written as the parts and tracks that they laid."""
    rewrite = Rewrite(text, loaded)
    draft = rewrite.draft
    by_hand = loaded.built.by_hand
    plain = {m.name for m in loaded.scene.members.values() if isinstance(m.kind, str)}
    _name_inner_ports(rewrite, plain)
    rewrite.fix_view()
    for part in rewrite.railway.parts:
        if part.name in plain:
            rewrite.pin(part.name, part.placement)
        else:
            draft.set(("parts", part.name), part_table(part))
    for member in loaded.scene.members.values():
        if member.name not in plain:
            draft.delete(member.field.path)
    draft.delete(("wires",))
    draft.delete(("layout",))
    drawn = set(by_hand.tracks.values())
    for track in rewrite.railway.tracks:
        if track not in drawn:
            draft.add_table("track", rewrite.track_table(track, rewrite.railway.parts))
    return draft.text


def _name_inner_ports(rewrite: Rewrite, plain: Container[str]) -> None:
    """Where the file names a circuit's port, name the inner part's port that it stands for."""
    for spot, field in rewrite.spots():
        if isinstance(spot, End) and spot.part not in plain:
            rewrite.draft.set(field.path, str(spot))
    for entry in rewrite.loaded.built.by_hand.entries:
        for key, end in (("from", entry.plan.source), ("to", entry.plan.target)):
            if end and end.part not in plain:
                rewrite.draft.set((*entry.field.path, key), str(end))
