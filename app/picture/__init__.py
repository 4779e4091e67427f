"""What is to be drawn, shared by the window and the figures."""
