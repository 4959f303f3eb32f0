"""Rich display in Jupyter."""

from importlib import import_module


class Displayable:
    def _repr_html_(self) -> str:
        # Looked up by name, since reports sit above everything that they display.
        html: str = import_module("algsynth.reports.jupyter").as_html(self)
        return html
