"""The paper's figures and tables, drawn afresh from the rules and the bundled scenarios.

Begin with `redrawn`, which lists them. `diagrams` has those that show circuits and not cells:
`railway_model` runs them and `railway_drawing` draws them. `rule_table` sets rules in LaTeX.
"""
