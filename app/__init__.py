"""Margenstern's three-state cellular automaton on the pentagrid."""
