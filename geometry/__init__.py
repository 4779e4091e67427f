"""Hyperbolic tilings and the Poincaré disc. Knows nothing of states."""
