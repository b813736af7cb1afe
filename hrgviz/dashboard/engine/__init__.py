"""Keep values up to date with their inputs, in the background. Nothing here knows of graphs.

`evaluation` works out which stages need `work`, `tasks` follows each piece of work through the
`queues`, and `outcomes` says how far it has come. `loop` passes the values on to a page, on the
event loop of that page's `session`.
"""
