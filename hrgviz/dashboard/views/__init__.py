"""The views beside the disks, each a module or a folder that `settings.VIEWS` names.

A view has a function `build(region)` that returns its components, and keeps its own stages and its
template with it.
"""
