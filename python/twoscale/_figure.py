"""Live figures for notebooks, by the element <twoscale-demo>."""

import html
import os
from collections.abc import Mapping, Sequence
from importlib import resources
from pathlib import Path
from typing import Literal

from ._problem import Problem, text_of


class Figure:
    """A notebook shows it live. It holds its own solver, so it needs neither a kernel nor a network."""

    def __init__(self, markup: str) -> None:
        self._markup = markup

    def __repr__(self) -> str:
        return "<twoscale figure, which is live in a trusted notebook and in HTML>"

    def _repr_html_(self) -> str:
        return self._markup

    def save(self, file: str | os.PathLike[str]) -> None:
        """Writes it as a page of its own."""
        head = '<meta charset="utf-8">\n<meta name="viewport" content="width=device-width, initial-scale=1">'
        page = f'<!doctype html>\n<html lang="en">\n{head}\n<title>twoscale</title>\n{self._markup}\n</html>\n'
        Path(file).write_text(page, encoding="utf-8")


def figure(
    problem: Problem | None = None,
    *,
    view: str = "cell",
    preset: str | None = None,
    controls: Sequence[str] | None = None,
    show: Sequence[str] | None = None,
    conceal: Sequence[str] | None = None,
    choices: Mapping[str, str | int | bool] | None = None,
    loading: Literal["eager", "idle"] | None = None,
) -> Figure:
    """A live figure of a problem. The other arguments are the attributes of the element <twoscale-demo>.

    `controls` names the inputs that a reader gets, `show` the panels, and `conceal` those that wait for a click.
    `choices` says how lists and toggles start, as in {"corrector.component": "chi2"}.
    """
    chosen = choices and [
        f"{name}={str(own).lower() if isinstance(own, bool) else own}" for name, own in choices.items()
    ]
    attributes = {
        "view": view,
        "preset": preset,
        "controls": controls,
        "show": show,
        "conceal": conceal or None,
        "choices": chosen or None,
        "loading": loading,
        # No workbench lies beside a notebook, so the figure has no link to one.
        "workbench": "",
    }
    written = " ".join(attribute(name, value) for name, value in attributes.items() if value is not None)
    content = "" if problem is None else json_script(text_of(problem))
    # JupyterLab would take the keys that are typed in the figure for its own shortcuts.
    tag = f'<div data-lm-suppress-shortcuts="true"><twoscale-demo {written}>{content}</twoscale-demo></div>'
    return Figure(f"{tag}\n<script>{element_script()}</script>")


def attribute(name: str, words: Sequence[str]) -> str:
    return f'{name}="{html.escape(words if isinstance(words, str) else " ".join(words))}"'


def json_script(text: str) -> str:
    """No text of the problem can end this tag."""
    return '<script type="application/json">' + text.replace("<", "\\u003c") + "</script>"


def element_script() -> str:
    script = resources.files("twoscale") / "twoscale-embed.js"
    if not script.is_file():
        raise RuntimeError(
            "twoscale was installed without its figures, which are built with Node 20.19 or later and Rust's target "
            "wasm32-unknown-unknown. Install those, and then twoscale again; `pip install -v` shows that build."
        )
    return script.read_text(encoding="utf-8")
