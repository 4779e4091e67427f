"""The Poincaré disc on a pygame surface."""
