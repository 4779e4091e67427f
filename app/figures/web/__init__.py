"""A web page that plays scenarios: the data for the player in `assets/player`, and the file."""
