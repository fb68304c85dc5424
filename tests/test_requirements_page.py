import re

from tests.support.shared import REPOSITORY

PAGE = (REPOSITORY / "docs" / "requirements.md").read_text()
TEST = re.compile(r"(tests/[\w/]+\.py)::(\w+)")


def test_every_test_that_the_page_names_exists():
    missing = [
        f"{path}::{name}"
        for path, name in TEST.findall(PAGE)
        if not (REPOSITORY / path).exists()
        or f"\ndef {name}(" not in (REPOSITORY / path).read_text()
    ]
    assert missing == []


def test_every_requirement_names_a_test():
    rows = [line for line in PAGE.splitlines() if line.startswith("| ")]
    assert {row for row in rows if not TEST.search(row)} == {"| Requirement | Tests |"}
