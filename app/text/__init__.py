"""Users' text, and the files that hold it. This package knows nothing of automata.

Begin with `fields`: a TOML value that knows its line, so that every message can name it.
`reading` decodes a file and `writing` replaces one safely, with `inputs` and `seals` to say which
must not be replaced. `statements` and `toml_text` serve edits of TOML. `names` and `counts` take
words and numbers as people type them.
"""
