"""The pentagrid and the Poincaré disc. Knows nothing of states."""
