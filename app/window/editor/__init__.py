"""Editing a scenario on the disc: the tools, and the panel that offers them."""
