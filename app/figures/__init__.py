"""Figures and animations for papers."""
