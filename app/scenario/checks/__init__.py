"""Checking a scenario: for faults, against its goal, and against the paper.

Begin with `check`, which looks for faults and has `audit` follow each locomotive. `judge` says
whether an exercise's goal is met, and `marking` whether a pupil has kept to the task. `verify`
plays the `paper_runs` and compares their rules.
"""
