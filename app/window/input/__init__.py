"""From the events of keyboard and mouse to widgets, actions and the model."""
