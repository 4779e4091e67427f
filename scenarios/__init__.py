"""The bundled scenarios and programs."""
