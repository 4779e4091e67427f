"""Rules: what a cell becomes, given its own state and those of its neighbours.

Begin with `ruleset`, which is all that a stepper knows of rules. `table`, `life` and
`function_rules` are its three kinds. A table is a list of `transition`s, which `table_reader`
and `table_writer` turn from and into text; `rule_file` adds the names and colours of its states.
`definition` joins rules to a tiling, `paper` has the paper's table, and `by_name` finds the
automaton that a user asks for.
"""
