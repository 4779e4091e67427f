"""The search for short tracks, for circuits small enough to list."""
