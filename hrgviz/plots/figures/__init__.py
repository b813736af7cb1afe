"""The paper's figures, drawn from the rows of a sweep."""

from hrgviz.plots.figures.charts import plot_cactus, plot_kernel_sizes, plot_running_times
from hrgviz.plots.figures.table import plot_phase_table

__all__ = ["plot_cactus", "plot_kernel_sizes", "plot_phase_table", "plot_running_times"]
