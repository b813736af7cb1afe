"""The parts of the page. Each is a function of the pipeline, and binds itself to its state."""
