"""The paper's figures and tables, drawn afresh from the rules and the bundled scenarios.

Begin with `redrawn`, which lists them. Those that show a railway and not cells are diagrams:
`railway_model` reads and runs them, and `railway_drawing` draws them. `rule_table` sets a table of
rules in LaTeX.
"""
