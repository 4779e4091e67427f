"""Netlists drawn with no wire over another, and split into a tree and closing wires."""
