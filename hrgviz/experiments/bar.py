"""The progress bar of long experiments."""

import sys
from typing import Any


def progress_bar(total: int, left: int, unit: str, shown: bool) -> Any:
    """A bar of text, which needs no widget extension in a notebook."""
    from tqdm import tqdm

    stream = sys.stdout if "ipykernel" in sys.modules else sys.stderr  # there, stderr shows red
    hidden = not (shown and total)
    return tqdm(
        total=total, initial=total - left, unit=unit, smoothing=0, file=stream, disable=hidden
    )
