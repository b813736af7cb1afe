"""For a graph that was not sampled: its clique by name and its notes, beside the controls."""

from hrgviz.dashboard.components.markup import Text, html, notes_list
from hrgviz.dashboard.pipeline import Pipeline
from hrgviz.dashboard.sources import Sampled

_MAX_NAMES = 12


class Digest:
    def __init__(self, pipeline: Pipeline) -> None:
        self._pipeline = pipeline
        self._text = Text(css="hrg-digest")
        self.layout = self._text.pane

    def refresh(self) -> None:
        scene = self._pipeline.scene
        self.layout.visible = scene is not None and not isinstance(scene.source, Sampled)
        if scene and self.layout.visible:
            clique = scene.result.clique
            names = [str(label) for label in scene.graph.labels[clique[:_MAX_NAMES]].tolist()]
            if len(clique) > _MAX_NAMES:
                names.append(f"and {len(clique) - _MAX_NAMES:,} more under Results")
            members = html("<p><i class='marker clique'></i>{}</p>", ", ".join(names))
            self._text.show(members + notes_list(scene.placed.notes))
