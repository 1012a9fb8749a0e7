"""Turns a problem into the text that the core reads, with its arrays and files inside."""

import base64
import io
import json
import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._errors import ProblemError

Problem: TypeAlias = Mapping[str, Any] | str | os.PathLike[str]
"""A problem file: as a dict, as its text, or by its path."""

# Under these keys an array is a picture. Anywhere else it is a list, such as a matrix or a sweep's values.
PICTURE_KEYS = ("material.image", "material.volume")


def text_of(problem: Problem) -> str:
    """The files that it names are looked for beside its own file, or else in the working folder."""
    if isinstance(problem, os.PathLike):
        file = Path(problem)
        try:
            contents = file.read_bytes()
        except OSError as error:
            raise ProblemError("", f"{file} cannot be read: {error.strerror}") from error
        return _core.with_files(_core.decode(contents), file.parent)
    if isinstance(problem, str):
        if problem.lower().endswith(".json"):
            raise ProblemError("", f"a str is taken as JSON text; for a file, give Path({problem!r})")
        return _core.with_files(problem, Path())
    if isinstance(problem, Mapping):
        return _core.with_files(json.dumps(plain(problem, "")), Path())
    raise ProblemError("", f"a problem is a dict, JSON text or a Path, not {type(problem).__name__}")


def plain(value: object, path: str) -> object:
    """The value at `path` in the types of JSON. What JSON cannot hold is refused, not dropped."""
    if isinstance(value, np.ndarray) and takes_picture(path):
        return data_url(value, path)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        for key in value:
            if not isinstance(key, str):
                raise ProblemError(path, f"has the key {key!r}, and keys must be text")
        return {key: plain(item, f"{path}.{key}" if path else key) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item, f"{path}[{index}]") for index, item in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, float) and not math.isfinite(value):
        raise ProblemError(path, f"is {value}, and must be a finite number")
    if value is None or isinstance(value, str | int | float):
        return value
    raise ProblemError(path, f"is of the type {type(value).__name__}, which a problem cannot hold")


def takes_picture(path: str) -> bool:
    """At a picture's key, or among the values that a study or a sweep gives to one."""
    key = path.rpartition("[")[0] if path.endswith("]") else path
    return key.endswith(PICTURE_KEYS)


def data_url(array: NDArray[Any], path: str) -> str:
    """The array as a .npy file. Its name is its label in a sweep."""
    if array.dtype.kind not in "biuf":
        raise ProblemError(path, f"is an array of {array.dtype}, and must be of booleans, integers or real numbers")
    file = io.BytesIO()
    np.save(file, np.ascontiguousarray(array))
    index = path.rpartition("[")[2].removesuffix("]") if path.endswith("]") else ""
    return f"data:;name=array{index};base64,{base64.b64encode(file.getbuffer()).decode()}"
