"""Draw twins of a network from the model, and compare the network with them.

1. `hidden_degrees` gives each vertex the radius at which its expected degree is the network's.
2. `drawing` draws angles and edges for those radii.
3. `fitting` finds the temperature at which such graphs have the network's clustering.
4. `sampling` draws until a graph is close enough to the network, and makes that the twin.
5. `comparison` sets the network's `measures` beside those of many twins.

A seed must give the same twin in every release. So no constant or order of steps in the first four
may change, and they use neither NumPy's random numbers nor SciPy's solvers.
"""
