"""Circuits too large to list: tracks stored by their ends, and exact jumps along them."""
