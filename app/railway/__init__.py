"""Tracks, parts and netlists, and railways made of them."""
