"""pygame_gui, themed and wrapped so that widgets follow the state that they show."""
