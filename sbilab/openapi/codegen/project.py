"""A folder that `sbilab generate` writes to, and what has to change in it for an API."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from sbilab.common.files import FileError
from sbilab.openapi.codegen import skeletons
from sbilab.openapi.codegen.modules import Module
from sbilab.openapi.codegen.names import HANDLERS
from sbilab.openapi.codegen.review import Notice, Review
from sbilab.openapi.codegen.skeletons import Skeleton
from sbilab.openapi.codegen.user_code import UserFile, distinct, python_files
from sbilab.openapi.codegen.written import read_module
from sbilab.openapi.operations import operation_key

Key = tuple[str, str]


class NewSkeleton(NamedTuple):
    file: Path
    label: str
    # It is not formatted yet.
    code: str
    # Whether it takes the place of an untouched one in the same file.
    replaces: bool


@dataclass
class Plan:
    # The generated files with their text, whether or not that has changed.
    modules: dict[Path, str]
    notices: list[Notice]
    added: list[NewSkeleton] = field(default_factory=list)
    # The untouched skeletons that have to go, each with the reason.
    removed: dict[Path, str] = field(default_factory=dict)


class Project:
    """The user's code is beside the generated modules, in `handlers`, and in `further` folders."""

    def __init__(self, folder: Path, further: Iterable[Path] = ()) -> None:
        self.folder = folder
        paths = [*python_files(folder, deep=False), *python_files(folder / HANDLERS)]
        for other in further:
            if not other.is_dir():
                raise FileError(other, "--handlers needs a folder")
            paths += python_files(other)
        self._skeletons: list[Skeleton] = []
        self.user_files: list[UserFile] = []
        for path in distinct(paths):
            if path.parent == folder / HANDLERS and (skeleton := skeletons.untouched(path)):
                self._skeletons.append(skeleton)
            else:
                self.user_files.append(UserFile(path))

    def plan(self, module: Module, built_in: Container[tuple[str, Key]]) -> Plan:
        """`built_in` has the operations that sbilab handles, which get no skeleton."""
        ours, files = [], list(self.user_files)
        for skeleton in (one for one in self._skeletons if one.module in module.names):
            if _has_own_comment(skeleton, module):
                files.append(UserFile(skeleton.file))
            else:
                ours.append(skeleton)
        review = Review(module, read_module(self.folder, module.names), files)
        texts = module.texts(review.kept)
        plan = Plan({self.folder / f"{name}.py": texts[name] for name in texts}, review.notices)
        handled = {key: f"is handled in {use.file}" for key, use in review.handlers.items()}
        for one in (one for file in files for one in file.signatures()):
            if one.title == module.title:
                handled[one.key] = "has a handler of yours"
        for operation in module.operations.values():
            if (module.title, operation.key) in built_in:
                handled[operation.key] = "is handled by sbilab"
        self._plan_skeletons(plan, module, {one.file: one for one in ours}, handled)
        return plan

    def _plan_skeletons(
        self, plan: Plan, module: Module, present: dict[Path, Skeleton], handled: dict[Key, str]
    ) -> None:
        reasons = dict(handled)
        for name, operation in module.operations.items():
            if operation.key in handled:
                continue
            file = skeletons.skeleton_file(self.folder / HANDLERS, module.name, name)
            reasons[operation.key] = f"is now in {file.name}"
            code, old = module.skeleton(name), present.pop(file, None)
            if old.checksum != skeletons.checksum_in(code) if old else not _is_taken(file):
                plan.added.append(NewSkeleton(file, operation.label, code, old is not None))
        for file, old in present.items():
            reason = reasons.get(operation_key(old.method, old.path))
            if reason is None:
                # With the operation gone, nothing tells a user's comment from the summary.
                reason = "is gone" + f" (its comment was: {old.summary})" * bool(old.summary)
            plan.removed[file] = f"{old.method} {old.path} {reason}"


def _is_taken(file: Path) -> bool:
    return file.exists() or file.is_symlink()


def _has_own_comment(skeleton: Skeleton, module: Module) -> bool:
    """Whether a skeleton without a checksum has a comment that its operation does not explain."""
    key = operation_key(skeleton.method, skeleton.path)
    names = (name for name, operation in module.operations.items() if operation.key == key)
    return any(skeleton.summary not in ("", module.summary(name)) for name in names)
