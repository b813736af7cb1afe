"""Tell from the titles of a table's columns which of them are the ends of edges, and which not."""

import itertools
import re
from collections.abc import Sequence

Pair = tuple[int, int]

_ENDPOINTS = (
    *(("source", "target"), ("source", "destination")),
    *(("src", "dst"), ("src", "dest"), ("src", "tgt"), ("src", "trg")),
    *(("from", "to"), ("origin", "destination"), ("origin", "dest")),
    *(("sender", "receiver"), ("sender", "recipient")),
    *(("source", "cible"), ("quelle", "ziel"), ("von", "nach")),
    *(("origen", "destino"), ("origem", "destino")),
)
# These could be the names of vertices too, so they make a header only if they do not come again.
_POSSIBLE_ENDPOINTS = (
    *(("u", "v"), ("i", "j"), ("head", "tail"), ("start", "end"), ("parent", "child")),
    *(("ego", "alter"), ("follower", "followee"), ("citing", "cited"), ("who", "whom")),
    *(("husband", "wife"), ("subject", "object"), ("row", "col"), ("row", "column")),
)
_NUMBERED = re.compile(r"(v|id|\D{3,}?)(1\|\1[2]|a\|\1b)")  # node1|node2, gene a|gene b
# What is removed from a title such as `sourceid` or `nodefrom` before it is looked up.
_DECORATION = re.compile(r"^(node|vertex)(?=.{2})|(?<=.{2})(node|vertex)?(id|name|label)?$")
_NOMINATION = re.compile(r"(friend|neighbou?r|contact|alter|choice|nomination|nominee)[1a]")
_START_OF_PERIOD = re.compile("from|start|von")
_ROLES = re.compile(
    r"(name|node|vertex|user|person|friend|neighbou?r|contact|partner|member|student|employee"
    r"|manager|boss|actor|character|author|coauthor|follower|follows|knows"
    r"|parent|mentor|supervisor|advisor|reportsto)s?(id|name)?"
)

_WEIGHTS = ("weight", "value", "count", "score", "rating", "data", "strength")
# Further titles of weights. Unlike `_WEIGHTS`, these have no say in which columns are the ends.
_WEIGHT_WORDS = re.compile(r".*(weight|gewicht|poids|peso).*|w|wt|wgt")
_MEASURES = re.compile(
    r".*(score|correlation|similarity|distance|count)|corr?|confidence|freq|frequency|amount"
    r"|cost|capacity|length|dist|intensity|probability"
)
# Two rows with such a value say the same thing twice, whereas two counts add up.
_NOT_ADDITIVE = re.compile(
    r".*(score|correlation|similarity|distance|rating)|r|rho|corr?|confidence|cost|length|dist"
    r"|probability"
)
_NEVER_WEIGHTS = re.compile(
    r".*(id|index|time|stamp|date|year|month|day|week|type|code)|(time|date|year|level).*"
    r"|t|ts|start|end|from|to|until|hour|round|wave|period|season|layer|directed|selected"
)
_EDGE_ATTRIBUTES = {
    *("", "edge", "edgeid", "no", "nr", "row", "unnamed0", "interactionid", "key"),
    *("label", "type", "kind", "relation", "interaction", *_WEIGHTS),
    *("time", "timestamp", "date", "year", "since"),
}
_IDS = ("id", "ids", "index")  # these may identify the edge, or one of its ends
_GROUPS = ("group", "dept", "department", "class", "community", "cluster", "category", "race")
_VERTEX_KEYS = re.compile(r"(node|vertex)?(ids?|name|label|index)|node|vertex")
_VERTEX_ATTRIBUTES = {
    *("label", "name", "age", "gender", "sex", "degree", "size", "colour", "color", "city"),
    *("x", "y", "r", "radius", "theta", "phi", "kappa", "lat", "latitude", "lon", "longitude"),
}


def title_key(title: str) -> str:
    """Return a title in lower case, without blanks and punctuation."""
    return re.sub(r"[\W_]", "", title.casefold())


def named_endpoints(titles: Sequence[str]) -> Pair | None:
    """Return the columns with unmistakable titles such as Source and Target, or None.

    The titles may be extended, as in `source_id` or `Target Node`.
    """
    keys = [title_key(title) for title in titles]
    for names in (keys, [_DECORATION.sub("", key) for key in keys]):
        for source, target in _ENDPOINTS:
            if source in names and target in names:
                return names.index(source), names.index(target)
    return None


def paired_columns(titles: Sequence[str]) -> Pair | None:
    """Return two columns with matching titles, such as u and v, or gene1 and gene2, or None."""
    keys = [title_key(title) for title in titles]
    for source, target in (*_ENDPOINTS, *_POSSIBLE_ENDPOINTS):
        for column, key in enumerate(keys):
            # A word before or after the title is allowed, as in `parentname` and `childname`.
            before, found, after = key.partition(source)
            rest = before + after
            fits = not rest or (rest.isalpha() and len(source) > 1 and not (before and after))
            if found and fits and before + target + after in keys:
                return column, keys.index(before + target + after)
    for column, neighbours in enumerate(itertools.pairwise(keys)):
        if _NUMBERED.fullmatch("|".join(neighbours)):
            return column, column + 1
    return None


def titled_endpoints(titles: Sequence[str]) -> Pair | None:
    """Return the columns whose titles say that they are the ends of the edges, or None.

    Unmistakable titles count anywhere. Merely matching ones count only if fewer than two columns
    before them could be ends.
    """
    pair, columns = paired_columns(titles), _without_ids(titles)
    # In `user,friend,start_date,end_date`, the matching titles are not the ends.
    is_first = pair is not None and sum(column < pair[0] for column in columns) < 2
    return named_endpoints(titles) or (pair if is_first else None)


def possible_endpoints(titles: Sequence[str]) -> list[int]:
    """Return the columns that are not titled like an edge's attribute, such as weight or date."""
    return [
        column for column, title in enumerate(titles) if title_key(title) not in _EDGE_ATTRIBUTES
    ]


def likely_endpoints(titles: Sequence[str]) -> Sequence[int]:
    """Return the first two columns that could be ends, passing over an id if there are others."""
    columns = _without_ids(titles)
    return (columns if len(columns) > 1 else possible_endpoints(titles))[:2]


def _without_ids(titles: Sequence[str]) -> list[int]:
    """Return the columns that could be ends and are not titled like an id."""
    return [column for column in possible_endpoints(titles) if not is_id(titles[column])]


def is_id(title: str) -> bool:
    """Return whether the title is that of a bare id, which may be an edge's or a vertex's."""
    return title_key(title) in _IDS


def is_role(title: str) -> bool:
    """Return whether the title is a word for a vertex, such as `person`, `friend` or `node`."""
    return bool(_ROLES.fullmatch(title_key(title)))


def is_nomination(title: str) -> bool:
    """Return whether the title is that of the first of several neighbours, such as `friend1`."""
    return bool(_NOMINATION.fullmatch(title_key(title)))


def is_vertex_key(title: str) -> bool:
    """Return whether the title is a usual one for the key of a table of vertices, such as `id`."""
    return bool(_VERTEX_KEYS.fullmatch(title_key(title)))


def is_vertex_attribute(title: str) -> bool:
    """Return whether the title is a usual one for an attribute of vertices, such as `age`."""
    return title_key(title) in _VERTEX_ATTRIBUTES


def is_group(title: str) -> bool:
    """Return whether the title is a word for a group of vertices, such as `class` or `dept`.

    Such a column may be an attribute, or else the second side of a bipartite graph.
    """
    return title_key(title) in _GROUPS


def is_edge_attribute(title: str) -> bool:
    """Return whether the title is a usual one for an attribute of edges, such as `year`."""
    return title_key(title) in _EDGE_ATTRIBUTES


def is_weight(title: str) -> bool:
    """Return whether the title is a usual one for the weights of edges."""
    return title_key(title) in _WEIGHTS


def weight_titles(titles: Sequence[str]) -> list[int]:
    """Return the positions of the titles that suggest weights, the clearest first."""
    ranked = []
    for position, key in enumerate(map(title_key, titles)):
        signs = (
            titles[position] == "weight",
            key == "weight",
            _WEIGHT_WORDS.fullmatch(key),
            key in _WEIGHTS,
            _MEASURES.fullmatch(key) and not key.endswith("account"),
        )
        ranked += [(rank, position) for rank, sign in enumerate(signs) if sign][:1]
    return [position for _, position in sorted(ranked)]


def is_not_additive(title: str) -> bool:
    """Return whether the title names a measure that cannot be added up, such as a distance."""
    return bool(_NOT_ADDITIVE.fullmatch(title_key(title)))


def is_never_weight(title: str) -> bool:
    """Return whether the title says that a column's numbers are no weights, as `year` does."""
    tests = (is_edge_attribute, is_id, is_role, is_group)
    is_of_vertices = (
        is_vertex_attribute(title) and title_key(title) != "r"
    )  # r is a correlation too
    is_known = is_of_vertices or any(test(title) for test in tests)
    return is_known or bool(_NEVER_WEIGHTS.fullmatch(title_key(title)))


def may_start_period(title: str) -> bool:
    """Return whether the title, such as `from`, could head the start of a period of time."""
    return bool(_START_OF_PERIOD.search(title_key(title)))


def has_one_end(titles: Sequence[str]) -> bool:
    """Return whether there is a Source without a Target, or a Target without a Source."""
    return len({"source", "target"}.intersection(map(title_key, titles))) == 1


def are_default_titles(titles: Sequence[str]) -> bool:
    """Return whether the titles are 0, 1, 2 and so on, which pandas gives to untitled columns."""
    return list(titles) == [str(column) for column in range(len(titles))]
