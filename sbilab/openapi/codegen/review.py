"""Holds a user's code against the old and the new module of an API, and says what to do."""

from collections.abc import Iterable
from typing import NamedTuple

from sbilab.common.spelling import near_name
from sbilab.openapi.codegen.modules import Kept, Module
from sbilab.openapi.codegen.skeletons import operation_in, skeleton_file
from sbilab.openapi.codegen.user_code import Use, UserFile
from sbilab.openapi.codegen.written import Written, WrittenOperation

_MOST_NAMES = 3


class Notice(NamedTuple):
    use: Use
    text: str
    # Whether the code is wrong until the user acts. Otherwise it is only worth a look.
    is_fault: bool = True

    def __str__(self) -> str:
        return f"{self.use.file}, line {self.use.line}: {self.text}"


class Review:
    """`old` is the module in the folder, if there is one."""

    def __init__(self, module: Module, old: Written | None, files: Iterable[UserFile]) -> None:
        self._module, self._old, self._new = module, old or Written(""), Written(module.code)
        self.notices: list[Notice] = []
        self.kept = Kept({}, set(), set())
        # Where the user handles each operation.
        self.handlers: dict[tuple[str, str], Use] = {}
        for file in files:
            self._review_file(file)

    def _review_file(self, file: UserFile) -> None:
        uses = [use for use in file.uses(self._module.names) if not use.is_own]
        was = {use.name: self._former_operation(file, use) for use in uses}
        gone = {name for name, one in was.items() if one and name not in self._new.operations}
        for use in uses:
            if use.name in self._new.operations:
                self._review_handler(use, was[use.name])
            elif former := was[use.name]:
                self._review_former_handler(use, former)
            elif use.name not in self._new.types:
                self._review_absent_name(use, beside_former_handler=bool(gone))

    def _former_operation(self, file: UserFile, use: Use) -> WrittenOperation | None:
        if known := self._old.operation(use.name):
            return known
        # sbilab 0.1 kept no former names. A filled-in skeleton still has the method and the path.
        is_lost = use.name not in self._new.operations
        is_skeleton = file.file == skeleton_file(file.file.parent, use.module, use.name)
        found = operation_in(file.text) if is_lost and is_skeleton else None
        return WrittenOperation(self._module.title, *found) if found else None

    def _review_handler(self, use: Use, old: WrittenOperation | None) -> None:
        new = self._new.operations[use.name]
        if old and old.key != new.key:
            remedy = "check that the handler still fits"
            if name := self._new.names.get(old.key):
                remedy = f"to go on handling that, replace it with {name}"
            text = f"{use.name} is now {new.label}, and was {old.label}; {remedy}"
            self.notices.append(Notice(use, text, is_fault=False))
        elif old and (changed := self._changed_types(old, new)):
            text = f"{new.label} has changed in {changed}; mypy says whether the handler still fits"
            self.notices.append(Notice(use, text, is_fault=False))
        self._bind(use, old, new)

    def _review_former_handler(self, use: Use, old: WrittenOperation) -> None:
        self.kept.operations[use.name] = old
        if (name := self._new.names.get(old.key)) is None:
            text = f"{self._module.title} no longer has {old.label}, so its handler is not served"
            self.notices.append(Notice(use, f"{text}; delete the handler"))
            return
        prefix = self._module.prefixes[name]
        text = (
            f"{old.label} is now called {name}; replace {use.name} with that, and its types with "
            f"{prefix}Call and {prefix}Reply"
        )
        self.notices.append(Notice(use, text))
        self._bind(use, old, self._new.operations[name])

    def _review_absent_name(self, use: Use, *, beside_former_handler: bool) -> None:
        was_type = use.name in self._old.types or use.name in self._old.kept_types
        if was_type or (beside_former_handler and use.name[0].isupper()):
            self.kept.types.add(use.name)
            if beside_former_handler:
                return  # The handler's notice has the remedy.
        near = near_name(use.name, (*self._new.operations, *self._new.types))
        remedy = f"did you mean {near}?" if near else "use another name, or delete what needs it"
        lacks = "no longer has the type" if was_type else "has no"
        self.notices.append(Notice(use, f"{self._module.title} {lacks} {use.name}; {remedy}"))

    def _bind(self, use: Use, old: WrittenOperation | None, new: WrittenOperation) -> None:
        first = self.handlers.setdefault(new.key, use)
        if first is not use and first.function and use.function:
            text = f"{new.label} is also handled at {first.file}, line {first.line}; delete one"
            self.notices.append(Notice(use, text))
        wanted = self._module.parameters(self._new.names[new.key])
        if use.takes(len(wanted)):
            return
        text = f"a handler of {new.label} takes {', '.join(wanted)}; change the parameters"
        # A handler that never fitted is the user's slip, and stops the lab as any other would.
        if new.key in self._old.outdated or (old and len(old.parameters or ()) != len(wanted)):
            self.kept.outdated.add(new.key)
            text += ", since it is not served until then"
        self.notices.append(Notice(use, text))

    def _changed_types(self, old: WrittenOperation, new: WrittenOperation) -> str:
        if old.handler is None:
            return ""
        before, after = self._old.types_of(old), self._new.types_of(new)
        changed = [name for name, code in after.items() if before.get(name, code) != code]
        changed[:0] = ["its parameters"] * (old.parameters != new.parameters)
        more = len(changed) - _MOST_NAMES
        return ", ".join(changed[:_MOST_NAMES]) + f" and {more} more" * (more > 0)
