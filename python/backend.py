"""Builds the package with maturin, after putting in it the element's script, which `figure` needs."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import maturin
from maturin import build_sdist, get_requires_for_build_sdist, get_requires_for_build_wheel

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
]

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent
SCRIPT = "twoscale-embed.js"


def built_element() -> Path | None:
    """The script that TWOSCALE_ELEMENT names, or else the checkout's, newly built. None if that cannot be done here."""
    named = os.environ.get("TWOSCALE_ELEMENT")
    if named is not None:
        return Path(named) if named else None
    node = shutil.which("node")
    if node and subprocess.run([node, CHECKOUT / "scripts" / "build.mjs"], cwd=CHECKOUT).returncode == 0:
        return CHECKOUT / "dist" / SCRIPT
    return None


def add_element() -> None:
    """The solver needs neither Node nor Rust's wasm target, so without them it is installed alone."""
    element = built_element()
    if element:
        shutil.copyfile(element, HERE / "twoscale" / SCRIPT)
    else:
        (HERE / "twoscale" / SCRIPT).unlink(missing_ok=True)
        print("warning: The element was not built, so twoscale.figure will not work.", file=sys.stderr)


def build_wheel(
    wheel_directory: str, config_settings: dict[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    add_element()
    return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))


def build_editable(
    wheel_directory: str, config_settings: dict[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    add_element()
    return str(maturin.build_editable(wheel_directory, config_settings, metadata_directory))
