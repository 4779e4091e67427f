"""Web pages: one HTML file with the player of `assets/player`, and the data that it plays.

Begin with `document`, which writes the file, and `chapter`, which gathers one scenario's data.
That comes from `rules`, `cells`, `tour` (the guided run), `schematic` and `downloads` (the files
that a reader can take away). `assets/player/data.d.ts` describes the data as the player reads it.
"""
