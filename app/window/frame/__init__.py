"""What surrounds the disc: the bars, the dock of panels, and the places of dialogs and messages."""
