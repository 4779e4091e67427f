"""Scenarios: what one is, its run, and its file.

Begin with `model`, which says what a `Scenario` is, and then `run`, which puts one in time.
`opening` turns whatever a user names into a scenario, and `catalogue` lists the bundled ones.

The folders hold what is done with a scenario:

- `read` makes one from the text of a file, and `edit` changes that text;
- `storage` keeps recovery files and the list of recent ones, and notices changes on the disk;
- `checks` looks for faults and judges exercises;
- `studies` answers other questions by running it, such as what a program computes.

The rest are small: an exercise's `goal`, the `cell_names` that users may write, the `views` of
parts, the `follower` that keeps a camera on what moves, and the `wording` of texts that name
an action.
"""
