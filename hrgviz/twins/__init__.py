"""Draw twins of a network from the model, and compare the network with them."""
