"""A mypy plugin that refuses `.get("name")` and `"name" in` for a member that a TypedDict lacks.

By itself mypy checks only `value["name"]`. Most members of the standard are optional, so a rule
would go on asking for one that a document has renamed, and never find it.
"""

from collections.abc import Callable
from typing import cast

from mypy.checker import TypeChecker
from mypy.errorcodes import TYPEDDICT_ITEM
from mypy.nodes import CallExpr, ComparisonExpr, Expression, MemberExpr
from mypy.plugin import MethodContext, Plugin
from mypy.plugins.common import try_getting_str_literals
from mypy.plugins.default import typed_dict_get_callback
from mypy.types import TPDICT_FB_NAMES, Type, TypedDictType, UnionType, get_proper_type

_HOOKS: dict[str, Callable[[MethodContext], Type]] = {}


class _MemberNames(Plugin):
    def get_method_hook(self, fullname: str) -> Callable[[MethodContext], Type] | None:
        return _HOOKS.get(fullname)


def plugin(version: str) -> type[Plugin]:
    for owner in ("typing.Mapping", *TPDICT_FB_NAMES):
        _HOOKS.update({f"{owner}.get": _get, f"{owner}.__contains__": _contains})
    return _MemberNames


def _get(call: MethodContext) -> Type:
    if isinstance(call.context, CallExpr) and isinstance(call.context.callee, MemberExpr):
        _check(call, call.context.callee.expr)
    return typed_dict_get_callback(call)


def _contains(call: MethodContext) -> Type:
    if isinstance(call.context, ComparisonExpr):
        _check(call, call.context.operands[-1])
    return call.default_return_type


def _check(call: MethodContext, receiver: Expression) -> None:
    if not isinstance(call.type, TypedDictType) or not call.args[0]:
        return
    checker = cast(TypeChecker, call.api)
    # mypy calls once for each type of a union. It is enough that one of them has the member.
    whole = get_proper_type(checker.lookup_type_or_none(receiver))
    choices = map(get_proper_type, whole.items if isinstance(whole, UnionType) else ())
    types = [call.type, *(one for one in choices if isinstance(one, TypedDictType))]
    for name in try_getting_str_literals(call.args[0][0], call.arg_types[0][0]) or ():
        if not any(name in one.items for one in types):
            # While it checks `in`, mypy discards all errors, so its filters are set aside.
            filters, checker.errors._watchers = checker.errors._watchers, []
            owner = call.type.fallback.type.name
            checker.fail(f'"{owner}" has no member "{name}"', call.context, code=TYPEDDICT_ITEM)
            checker.errors._watchers = filters
