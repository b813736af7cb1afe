"""Graphs and results in, HoloViews objects out."""
