"""The paper's figures, from the rows of a sweep. Only `paper` and `canvas` load HoloViews."""
