"""Rules, stepping and history. Knows nothing of tracks."""
