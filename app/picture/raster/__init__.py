"""Pictures as pixels, with no display: for the window, films, thumbnails and small discs."""
