"""Tells which callback a body belongs to, and whether it is valid."""

from typing import Any

from sbilab.common.refusal import Cause, Refusal
from sbilab.openapi.schemas.shapes import Shape
from sbilab.openapi.schemas.validation import Validator
from sbilab.openapi.specs import Specs


class NotificationChecker:
    def __init__(self, specs: Specs) -> None:
        self._callbacks: dict[str, tuple[Shape, Validator]] = {}
        for api, document in specs.documents.items():
            for operation in document.operations.values():
                for name, callback in operation.callbacks():
                    for schema in callback.bodies.values():
                        self._callbacks[f"{api.title} {name}"] = (
                            document.shapes.of(schema),
                            document.validator(schema, "reply"),
                        )

    def check(self, body: Any) -> str:
        """The name of the callback that describes most of the body; a Refusal if it breaks it."""
        # The two T8 notifications share their one required member, and a test has no other.
        match body:
            case {"subscription": str(), **others} if not others:
                return "T8 TestNotification"
        fit = {name: _fit(shape, body) for name, (shape, _) in self._callbacks.items()}
        name = max(fit, key=fit.__getitem__, default="")
        if not fit.get(name):
            raise Refusal(Cause.INVALID_MSG_FORMAT, "this is no notification of a known API")
        try:
            self._callbacks[name][1].check(body)
        except Refusal as refusal:
            refusal.detail = f"{name}: {refusal.detail}"
            raise
        return name


def _fit(shape: Shape, body: Any) -> int:
    # Array or not, the members count: a bare object in place of an array is a common fault.
    first = body[0] if isinstance(body, list) and body else body
    members = (shape.elements or shape).members
    return len(members.keys() & first.keys()) if isinstance(first, dict) else 0
