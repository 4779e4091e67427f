"""Tracks, parts, circuits and scenarios."""
