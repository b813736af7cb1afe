"""The paper's experiments: sweeps over the model's parameters, and its real networks."""

from hrgviz.experiments.executors.persistent_worker import Resident
from hrgviz.experiments.grid import grid_tasks
from hrgviz.experiments.network_comparison import network_table
from hrgviz.experiments.network_files import read_network
from hrgviz.experiments.rows import Row, to_csv, to_frame, without_noise
from hrgviz.experiments.sweeping import sweep
from hrgviz.experiments.tasks import Task

__all__ = [
    "Resident",
    "Row",
    "Task",
    "grid_tasks",
    "network_table",
    "read_network",
    "sweep",
    "to_csv",
    "to_frame",
    "without_noise",
]
