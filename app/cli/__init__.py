"""The `pentagrid` command.

Begin with `main`, which lists the commands. Each is a module of the same name, with
`add_arguments(parser)` and `run(args)`; `show` opens the window. `arguments`, `exporting`,
`output` and `parser` hold what several commands share.
"""
