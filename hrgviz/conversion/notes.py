"""Define the sentences for `Graph.notes` that several readers and converters share."""

INFERRED_NOTE = "The coordinates are inferred from the edges."
