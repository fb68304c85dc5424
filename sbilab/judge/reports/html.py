"""HTML reports. Each is one file, with no script and nothing to fetch."""

import jinja2


def write_html(package: str, template: str, **values: object) -> str:
    """Renders a template of the package. It extends page.html, which is beside this module."""
    loaders = [jinja2.PackageLoader(name, "") for name in (package, __package__)]
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader(loaders),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(template).render(values)
