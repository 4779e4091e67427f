"""What the window shows and does, with no pygame in it, so that tests can drive it directly.

Begin with `window_model.py`, which holds the other parts: the clock in `playback.py`, the camera in
`camera.py`, the guided run in `guided.py`, and the open file in `scene_file.py`. Slow work goes
through `jobs.py`, and messages and questions for the user through `notices.py`.
"""
