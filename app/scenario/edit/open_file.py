"""The former home of `views`."""

from pentagrid.scenario.edit.views import count_value, view_keys

__all__ = ["count_value", "view_keys"]
