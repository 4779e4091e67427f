"""Films and slides of the guided run.

Begin with `film`. `excerpt` chooses the stretch of the run, `frames` paints it with a `sidebar`,
and `gif` and `video` encode the frames. `slides` sets the same things on pages.
"""
