from tests.openapi.coverage_page import PAGE, page


def test_the_coverage_page_is_current():
    assert PAGE.read_text("utf-8") == page(), "run `make coverage-page`"
