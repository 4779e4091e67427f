"""Data: the rules, the parts, the paper's tables, the theme."""
