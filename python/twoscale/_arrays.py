"""Makes arrays of a result's matrices and fields. The result's declared type says which those are."""

from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints, is_typeddict

import numpy as np
from numpy.typing import NDArray

from .results import Bytes, Floats, Indices, Singles

NUMBER_TYPES: dict[object, type] = {Floats: np.float64, Singles: np.float32, Indices: np.uint32, Bytes: np.uint8}
# The core gives meshes as flat lists, with this many numbers for each vertex or triangle.
COLUMNS = {"vertices": 2, "triangles": 3}


def with_arrays(value: Any, declared: object, key: str = "") -> Any:  # noqa: ANN401
    """The JSON `value` that stands under `key`, as its `declared` type."""
    origin, arguments = get_origin(declared), get_args(declared)
    if value is None:
        return None
    if declared in NUMBER_TYPES:
        array: NDArray[Any] = np.array(value, NUMBER_TYPES[declared])
        return array.reshape(-1, COLUMNS[key]) if key in COLUMNS else array
    if is_typeddict(declared):
        members = get_type_hints(declared)
        return {name: with_arrays(member, members.get(name), name) for name, member in value.items()}
    if origin is list:
        return [with_arrays(item, arguments[0]) for item in value]
    if origin is dict:
        return {name: with_arrays(item, arguments[1]) for name, item in value.items()}
    if origin in (Union, UnionType) and arguments[1:] == (type(None),):
        return with_arrays(value, arguments[0], key)
    return value


def add_voxel_fields(voxels: dict[str, Any], samples: dict[str, bytearray]) -> None:
    """Gives the phases and the fields the indices of a volume's array: slice, row from the top, and column."""
    shape = voxels["size"][::-1]
    voxels["phases"] = voxels["phases"].reshape(shape)[:, ::-1]
    voxels["fields"] = {name: np.frombuffer(own, np.float32).reshape(shape)[:, ::-1] for name, own in samples.items()}
