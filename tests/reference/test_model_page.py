"""The manual page on the model."""

import doctest
from pathlib import Path


def test_the_examples_of_the_model_page_give_what_they_show():
    page = Path(__file__).parents[2] / "docs" / "model.md"
    result = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0
