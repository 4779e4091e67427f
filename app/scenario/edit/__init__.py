"""Edits to a scenario, made as changes to the text of its file."""
