"""The parts of the page. Each reads the pipeline, and changes nothing but the settings."""
