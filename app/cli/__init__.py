"""The pentagrid command."""
