import re
from pathlib import Path

from siteapp.formats.adhesive.form import from_form, to_form
from siteapp.formats.adhesive.toml_file import queries, read_adhesive
from siteapp.rules.spec import SPEC_INPUTS
from tests.formats.schedule.samples import specs

PAGE = (Path(__file__).parents[2] / "docs" / "files.md").read_text(encoding="utf-8")


def example(language):
    return re.search(f"```{language}\n(.*?)```", PAGE, re.DOTALL)[1].encode()


def test_every_common_column_is_documented():
    assert [name for name in SPEC_INPUTS if f"`{name}`" not in PAGE] == []


def test_the_examples_read():
    assert specs(example("csv"))[0].depth_mm == 400
    product = read_adhesive(example("toml"))
    assert queries(product) == []
    assert from_form(to_form(product), product) == product
