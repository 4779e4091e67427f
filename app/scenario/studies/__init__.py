"""Questions that are answered by running a scenario, a module for each.

`compute` runs a program to its halt, `census` lists the objects that cells settle into, and
`derive` finds the rules for intended runs. `rule_usage` lists the rules that a scenario applies,
and `firing` finds where one of them is applied. Each can be read by itself.
"""
