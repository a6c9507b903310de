"""The server joins the field screen's modules into one script."""

from graphlib import CycleError

import pytest

from siteapp.web.joining import join_modules


def joined(folder, **sources):
    for name, source in sources.items():
        (folder / f"{name}.js").write_text(source)
    return join_modules(folder / "app.js")


def test_each_module_runs_once_after_its_imports_and_keeps_its_names_to_itself(tmp_path, field):
    script = joined(
        tmp_path,
        app='import {\n  double,\n} from "./sums.js";\nimport * as log from "./log.js";\n'
        'const factor = 5;\nlog.lines.push("app");\nexport const answer = [double(factor), log.lines];',
        sums='import { lines } from "./log.js";\nconst factor = 2;\nlines.push("sums");\n'
        "export function double(value) { return factor * value; }",
        log='export const lines = ["log"]; // ends without a line feed',
        unused="throw new Error();",
    )
    assert field.page.evaluate(f"() => {{ {script} return modules['app.js'] }}") == {
        "answer": [10, ["log", "sums", "app"]]
    }


@pytest.mark.parametrize(
    "line",
    [
        "export let count = 0;",
        "export default 1;",
        'export { one } from "./other.js";',
        'import other from "./other.js";',
        'import { one as two } from "./other.js";',
        'import { one } from "../elsewhere.js";',
    ],
)
def test_a_form_that_would_change_its_meaning_is_refused(tmp_path, line):
    with pytest.raises(ValueError, match=r"app\.js has an import or export that cannot be joined"):
        joined(tmp_path, app=line, other="export const one = 1;")


def test_a_cycle_is_refused(tmp_path):
    with pytest.raises(CycleError):
        joined(tmp_path, app='import { b } from "./other.js";', other='import { a } from "./app.js";')
