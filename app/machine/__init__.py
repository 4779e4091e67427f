"""Register programs, compiled to circuits."""
