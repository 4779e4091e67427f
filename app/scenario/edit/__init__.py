"""Editing a scenario or a program, always as a change to the text of its file.

Begin with `document`, which owns the path, the text, undo (`history`) and what is known of the
disk. A `version` is its text as a value, to be laid in the background. Three things edit it:

- `disc_edits` works on cells, tracks and parts, through `railway_edits` and `painting`;
- `netlist_edits` works on the parts and wires that the schematic shows;
- `program_text` works on a program's code.

The other modules each write one kind of table, and all of them write through `toml_draft`, which
leaves the rest of the text as it is.
"""
