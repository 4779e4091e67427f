"""Writing down, in a file, the cells that the loader chose for it."""

from pentagrid.railway.netlist import End
from pentagrid.scenario.edit.draft import Draft
from pentagrid.scenario.edit.rewriting import Rewrite, part_table
from pentagrid.scenario.read.loading import Loaded


def with_record(text: str, loaded: Loaded) -> str:
    """The text with the `[layout]` that gives the same cells again."""
    record = loaded.assembly.record
    if record is None or loaded.assembly.kept:
        return text
    draft = Draft(text)
    draft.delete(("layout",))
    for key, value in record.items():
        draft.set(("layout", key), value)
    return draft.text


def is_packed(loaded: Loaded) -> bool:
    """Whether the file has wires, circuits as parts, or parts that it gives no place."""
    members = loaded.scene.members.values()
    return loaded.assembly.record is not None or not all(isinstance(m.kind, str) for m in members)


def unpacked(text: str, loaded: Loaded) -> str:
    """The same cells from placed parts and tracks alone, which can be edited one by one."""
    rewrite = Rewrite(text, loaded)
    draft, site = rewrite.draft, loaded.assembly.site
    plain = {m.name for m in loaded.scene.members.values() if isinstance(m.kind, str)}
    for spot, field in rewrite.spots():
        if isinstance(spot, End) and spot.part not in plain:
            draft.set(field.path, str(spot))
    for entry in site.entries:
        for key, end in (("from", entry.source), ("to", entry.target)):
            if end and end.part not in plain:
                draft.set((*entry.field.path, key), str(end))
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
    by_hand = set(site.tracks.values())
    for track in rewrite.railway.tracks:
        if track not in by_hand:
            draft.add_table("track", rewrite.track_table(track, rewrite.railway.parts))
    return draft.text
