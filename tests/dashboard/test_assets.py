"""Scripts and style sheets reach the page as they were written."""

from pathlib import Path

import pytest

import hrgviz
from hrgviz.dashboard.assets import script, stylesheet

MODULES = sorted(Path(hrgviz.__file__).parent.rglob("*.js"))
LOOKALIKES = """\
export const accepted = "image/*" /* a comment */
export const pattern = /[/*]/
export const example = `
import { nothing } from "./missing.js"
*/`
"""


def test_what_only_looks_like_a_comment_or_an_import_stays(tmp_path):
    (module := tmp_path / "module.js").write_text(LOOKALIKES)
    assert script(str(module)) == LOOKALIKES
    rules = 'a::before { content: "/*"; }\na::after { content: "*/"; }\n'
    (sheet := tmp_path / "sheet.css").write_text(rules)
    assert stylesheet(str(sheet)) == rules


def test_each_module_comes_once_and_before_those_that_import_it(tmp_path):
    (tmp_path / "parts").mkdir()
    modules = {
        "main.js": '// import { x } from "./x.js"\n\nimport { b } from "./parts/b.js"\n'
        'import {\n  a,\n} from "./a.js"\n\nmain(a, b)',
        "parts/b.js": 'import { a } from "../a.js"\nexport const b = a',
        "a.js": "export const a = 1",
    }
    for name, text in modules.items():
        (tmp_path / name).write_text(text)
    joined = script(str(tmp_path / "main.js"))
    assert joined == "export const a = 1\nexport const b = a\nmain(a, b)"


@pytest.mark.parametrize(
    "statement",
    ['{ a as b } from "./a.js"', 'a from "./a.js"', '* as a from "./a.js"', '{ a } from "library"'],
)
def test_an_import_that_one_scope_cannot_stand_for_is_refused(tmp_path, statement):
    (module := tmp_path / "module.js").write_text(f"import {statement}\n")
    with pytest.raises(ValueError, match=r"module\.js must import as"):
        script(str(module))


@pytest.mark.parametrize("module", MODULES, ids=lambda module: module.name)
def test_a_module_has_all_its_imports_at_the_top(module):
    assert "\nimport " not in "\n" + script(str(module))
