"""Recovery files, and noticing that a file has changed on disk."""
