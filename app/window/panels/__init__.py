"""The window's panels and dialogs."""
