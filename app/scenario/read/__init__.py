"""From the text of a scenario file or a program to a scenario.

Begin with `loading`, which reads a scenario file table by table; `programs` and `patterns` do the
same for the other two sorts of file. Every value is a `text.fields.Field`, so that an error can
name its line.

What it is made of: `kits`, `automata`, `kinds`, and `other_scenarios` for the key `use`.
Its railway: `library` and `circuits` for parts and wires, `tracks` and `turns`, `placing` for what
is placed by hand, `attachments` for locomotives and probes, and `building`, which lays it all.
With no railway: `plain_cells` and `runs`.
The rest: `stops`, `goals`, the limits on `depth`, and advice on common `toml_mistakes`.
"""
