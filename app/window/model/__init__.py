"""What the window shows and does, with no pygame in it."""
