"""Helpers that know nothing of hyperbolic graphs or cliques.

compiled code:  jit, compile_cache, intrinsics, arrays, csr
long work:      threads, progress
the machine:    limits, cgroup, files
messages:       text
"""
