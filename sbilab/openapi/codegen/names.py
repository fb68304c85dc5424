"""The Python names of modules, operations and variables."""

import keyword
import re
from collections.abc import Container

from sbilab.openapi.apis import Api

# The folder of skeletons, below that of the generated modules.
HANDLERS = "handlers"

_RESERVED = ("api", "body", "bool", "call", "dict", "float", "int", "list", "object", "str")
# The standard's words whose capitals and digits are no boundaries.
_TERMS = re.compile(
    r"Qo[SE]|SoR|ProSe|A?IoT|MnS|MMTel|OAuth|UnSubscribe|IPv[46]|xMB|[LN]3G(?=[A-Z]|$)"
    r"|[AUV]2[PUVX]|Ue2Ue|Server2Server|3(?:GPP|[Gg]pp)|(?<![A-Z0-9])5[Gg]|(?<=PCF)for"
    # Acronyms that a word in lower case follows.
    r"|PFD(?=management)|ID(?=map)|IP(?=addr)|GMD(?=via)|MBMS(?=by)|LMS(?=sub)|MBS(?=TMGI)"
    r"|(?<=PCFfor)UE|VFL(?=NF)"
)
_WORD = re.compile(r"[A-Z]+[0-9]+[a-z]*|[A-Z]+s?(?![a-z])|[A-Z]?[a-z0-9]+")
_FORMER_WORD = re.compile(r"[A-Z]+s?(?![a-z])|[A-Z]?[a-z0-9]+")


def snake(name: object, before_digit: str = "n") -> str:
    """`before_digit` is put in front of a name that does not begin with a letter."""
    spaced = _TERMS.sub(lambda term: f" {term[0].lower()} ", str(name))
    return _identifier(_WORD.findall(spaced), before_digit)


def former_snake(name: object) -> str:
    """The name that sbilab 0.1 gave, such as `qo_s` and `v_2x`. Users' code may still have it."""
    return _identifier(_FORMER_WORD.findall(str(name)), "n")


def operation_name(operation_id: object, method: str) -> str:
    # An n in front would turn 3GPP into non-3GPP.
    return snake(operation_id, f"{method.lower()}_")


def module_names(title: str) -> tuple[str, str]:
    """The name of an API's module, and its former name, which is mostly the same."""
    ours = next((api.module for api in Api if api.title == title), None)
    return ours or snake(title), ours or former_snake(title)


def pascal(name: str) -> str:
    return "".join(word[:1].upper() + word[1:] for word in re.findall(r"[A-Za-z0-9]+", name))


def unused(name: str, used: Container[str]) -> str:
    while name in used:
        name += "_2"
    return name


def _identifier(words: list[str], before_digit: str) -> str:
    name = "_".join(words).lower()
    if keyword.iskeyword(name) or name in (*_RESERVED, HANDLERS):
        return f"{name}_"
    return name if name[:1].isalpha() else before_digit + name
