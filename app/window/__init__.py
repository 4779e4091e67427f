"""The window: the only code that imports pygame.

Begin with `app.py`, which is one frame of the window, and `features.py`, which lists its panels and
commands. `main.py` opens the window and runs the loop. Each package uses only those after it:

    commands, input   what the menus and keys do; which part of the window gets each event
    frame             the bars, the side with its panels, and the places of dialogs and messages
    editor, panels    the editing tools; the panels, a module each
    dialogs           export, files, finders and help
    disc              the picture of the tiling
    ui                forms, widgets, keys and the theme
    model             the window's state, with no pygame in it
"""
