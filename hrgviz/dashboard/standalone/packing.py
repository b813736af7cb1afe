"""Values with numpy arrays in them, as one compressed text. `unpack` in page.js is the inverse."""

import base64
import gzip
import json
from typing import Any

import numpy as np

_ALIGNMENT = 8  # a typed array must start at a multiple of its item's size


def pack(value: Any) -> str:
    """In gzip and base64: the arrays' bytes, the JSON that points to them, and its offset."""
    buffer = bytearray()

    def place(array: np.ndarray) -> dict[str, Any]:
        buffer.extend(bytes(-len(buffer) % _ALIGNMENT))
        pointer = {"dtype": array.dtype.name, "start": len(buffer), "length": len(array)}
        buffer.extend(array.astype(array.dtype.newbyteorder("<")).tobytes())
        return pointer

    text = json.dumps(value, default=place).encode()
    whole = buffer + text + len(buffer).to_bytes(4, "little")
    return base64.b64encode(gzip.compress(whole, 6, mtime=0)).decode()
