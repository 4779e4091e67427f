"""Pictures of the disc, set on a page.

Begin with `compose`, which makes the pages of a figure. It takes the scenario through its steps
with `moments`, and draws each with `picture`, or draws the schematic with `diagram`. `fitting`
chooses the view for `--fit`, and `cautions` warns of what was asked for and cannot be seen.
"""
