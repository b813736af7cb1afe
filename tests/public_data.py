"""The folder of published graphs and figures, if there is one. docs/development.md describes it."""

import os
from pathlib import Path

import pytest

FOLDER = Path(os.environ.get("HRGVIZ_PUBLIC_DATA", ""))
IS_PRESENT = bool(os.environ.get("HRGVIZ_PUBLIC_DATA"))

needs_public_data = pytest.mark.skipif(not IS_PRESENT, reason="HRGVIZ_PUBLIC_DATA is not set")
