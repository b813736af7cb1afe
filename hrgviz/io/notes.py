"""Notes that several readers give."""

WEIGHTS_NOTE = "Ignored the weights: the clique is the largest, not the heaviest."
