"""The options of an export, which the commands, the dialog and Python share.

Begin with `table`, which lists every option. `values` reads what a user gives for one. `look`
gathers the options that figures and films have in common, and `figure` those of a figure.
"""
