"""Scenarios: what one is, its run, and its file."""
