"""The two editors: one works on the cells of the disc, the other on the schematic.

Begin with `editor`, which holds the tool in hand, and `tool`, which says what every tool is. The
modules whose names end in `_tool` or `_tools` are the tools; `panel` and `commands` offer them.
`runs_panel` paints intended runs with `frame_tool`. Every edit is a change to the document's text,
made through `scenario/edit`.
"""
