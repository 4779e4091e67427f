"""The panels beside the disc, a module each."""
