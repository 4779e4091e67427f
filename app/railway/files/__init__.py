"""Scenario files: reading, editing and saving."""
