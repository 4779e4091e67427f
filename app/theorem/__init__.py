"""The paper's theorem, checked claim by claim, for any kit and any table.

Begin with `argument`, which has the seven claims and what they assume. Claims 2 to 4 are about
cells, and their cases are in `layout/rings/cases`. The others are about circuits:

- `railway_model` says what crossings, switches and registers must do, and `any_layout` checks
  that a netlist does so whatever lengths its wires are given.
- `circuits` applies that to the switches and to a register's unit, and also runs them on cells.
  `programs` applies it to each instruction of a program.
- `layouts` checks that what is laid is made of the cases, repeats, and has cycles.

`results` turns the outcome into a completed table or a scenario. docs/theorem.md has the argument
in words.
"""
