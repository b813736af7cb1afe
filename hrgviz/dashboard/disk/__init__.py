"""The two live disks: one Panel component, and the JavaScript that draws and moves them.

    component.js → pair.js → disk.js (with gestures, controls) → painter.js (with paths, names)

`marks`, `images` and `camera` hold what is painted, and `geometry` is the hyperbolic plane.
"""
