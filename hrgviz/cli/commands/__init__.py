"""Define the commands, one in each module.

A module has the command's `SUMMARY` and `EXAMPLE` for its help, `add_options`, and a function of
the command's name that takes the parsed options. Results go to standard output, and all else to
standard error.
"""
