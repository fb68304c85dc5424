"""The pages name only files and folders that exist."""

import re

import pytest

from tests.support.shared import REPOSITORY

PAGES = [REPOSITORY / "README.md", *sorted((REPOSITORY / "docs").glob("*.md"))]
# A path starts at the top of the repository, or in the package.
ROOTS = (REPOSITORY, REPOSITORY / "sbilab")
PATH = re.compile(r"`([\w.-]+(?:/[\w.-]*)*)(?:::\w+)?`")
LINK = re.compile(r"\]\(([^):#]+)[)#]")
# These stand for files of the user's.
EXAMPLES = ("mylab/", "specs/NAME")


def is_source(path):
    """A Python file, or anything in a folder of ours."""
    folder, slash, _ = path.partition("/")
    return path.endswith(".py") or (slash and any((root / folder).is_dir() for root in ROOTS))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_path_that_a_page_names_exists(page):
    text = page.read_text()
    paths = [one for one in PATH.findall(text) if is_source(one) and not one.startswith(EXAMPLES)]
    missing = [path for path in paths if not any((root / path).exists() for root in ROOTS)]
    missing += [link for link in LINK.findall(text) if not (page.parent / link).exists()]
    assert missing == []
