"""The Panel page.

    settings → pipeline (on jobs) → state → page, views, disk

Widgets, the URL and the disks write only to `settings`. The `pipeline` turns those into a
`solved_graph` and its pictures, and publishes them in `state`, to which the views are bound.
"""
