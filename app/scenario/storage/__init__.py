"""What is kept on the disk beside the user's own files, and what is known of those.

`recovery` keeps copies of unsaved edits, `watch` notices that a file has changed, and `recent`
has what the next window remembers. `scenario/edit/document.py` uses the first two: begin there.
"""
