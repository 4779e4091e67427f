"""Register programs, compiled to circuits.

Begin with `instruction`. `syntax` and `program` read a program's text into instructions, and
`expansion` reduces those to four basic ones. `flow` has what the two constructions share. Ours is
`compiler`, with the unit in `register`; the one from the paper's switches is `paper`. Each gives a
netlist, which `layout.rings` lays.
"""
