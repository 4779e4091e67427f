"""Users' text: names, counts, TOML values with their places, and reading and writing files."""
