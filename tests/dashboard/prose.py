from markupsafe import Markup

from hrgviz.dashboard.templates import render


def words(macro, *values):
    """What a reader sees of a macro's markup."""
    return Markup(render(macro, *values)).striptags()
