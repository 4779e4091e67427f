"""From the text of a scenario file or a program to a scenario."""
