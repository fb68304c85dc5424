"""The key of an entry in a made-up map. Only the map's description says what it has to be."""

import re
import uuid
from random import Random
from typing import Any

from sbilab.openapi.schemas.variants import Variant
from sbilab.server.mocks.known import Known, folded, slice_key

_ABOUT_THE_KEY = re.compile(r"[^.]*\bkeys?\b(?!-value)[^.]*", re.IGNORECASE)


def id_member(container: Variant, entry: Variant) -> str | None:
    """The member of an entry whose value is its key."""
    sentences = _sentences(container)
    by_folded_name = {folded(name): name for name in entry.members}
    for word in re.findall(r"\w+", sentences):
        # "key" and "value" are in every such sentence.
        if folded(word) in by_folded_name and word not in ("key", "value", "type", "data"):
            return by_folded_name[folded(word)]
    # Some say "the limit identifier" for limitId, and some say nothing.
    spelt_out = folded(sentences).replace(" ", "").replace("identifier", "id")
    ids = (name for name in entry.members if name.endswith("Id"))
    fitting = (n for n in ids if folded(n) in spelt_out or (not sentences and n in entry.required))
    return next(fitting, None)


def key_for(name: str, container: Variant, value: Any, known: Known, seed: str) -> str | None:
    """The key of the map `name`'s entry. `value` is that of its id member, if it has one."""
    if isinstance(value, str | int) and not isinstance(value, bool):
        return str(value)
    if name == "_links":
        return "self"
    sentences = folded(_sentences(container) or name).replace(" ", "")
    candidates = {
        "nssai": slice_key(known),
        "dnn": known.by_type.get("Dnn"),
        "supi": known.by_type.get("Supi"),
        "gpsi": known.by_type.get("Gpsi"),
        "nfinstance": str(uuid.UUID(int=Random(seed).getrandbits(128), version=4)),
    }
    named = [word for word, key in candidates.items() if word in sentences and isinstance(key, str)]
    return candidates[min(named, key=sentences.index)] if named else None


def _sentences(container: Variant) -> str:
    description = " ".join(str(text) for text in container.all("description"))
    return " ".join(_ABOUT_THE_KEY.findall(description))
