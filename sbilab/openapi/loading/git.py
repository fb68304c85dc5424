"""Reads the YAML files of a git commit without a checkout, so no hook, filter or link is used."""

import io
import os
import re
import subprocess
import tempfile
from functools import partial

from sbilab.common.files import FileError
from sbilab.openapi.loading.yaml_files import LARGEST_FILE, YamlFile, is_hidden, is_yaml

_URL = re.compile(r"(https?|ssh|git|file)://[^-].*|[\w.][\w.-]*@[\w.][\w.-]*:.+", re.ASCII)
# A ref must not look like an option, or have the characters that would make it a refspec.
_REF = re.compile(r"\w[\w./@+-]*")
_SHORT_HASH = re.compile(r"[0-9a-f]{4,39}")
_REGULAR_FILE_MODES = (b"100644", b"100755")
_TIMEOUT_SECONDS = 900


def is_url(text: str) -> bool:
    return _URL.fullmatch(text) is not None


def without_password(text: str) -> str:
    return re.sub(r"(?<=://)[^/\s]*@", "", text)


def read_commit(url: str, ref: str) -> tuple[str, list[YamlFile]]:
    """The commit's hash and its files. `url` passes `is_url`, or is an absolute path."""
    if not _REF.fullmatch(ref):
        raise FileError(without_password(url), f"--ref {ref!r} is not a branch, tag or commit")
    with tempfile.TemporaryDirectory(prefix="sbilab-") as folder:
        git = partial(_git, url, folder)
        git("init", "--quiet", "--bare", "--template=")
        fetch = ("fetch", "--quiet", "--no-tags", "--no-recurse-submodules")
        try:
            git(*fetch, "--depth=1", "--", url, ref)
            fetched = "FETCH_HEAD"
        except FileError:
            if not _SHORT_HASH.fullmatch(ref):
                raise
            # A server cannot resolve an abbreviated hash, so the whole history is fetched.
            git(*fetch, "--", url, "+refs/*:refs/fetched/*")
            fetched = ref
        commit = git("rev-parse", "--verify", f"{fetched}^{{commit}}").decode().strip()
        blobs = {}
        for line in filter(None, git("ls-tree", "-r", "-l", "-z", commit).split(b"\0")):
            metadata, _, name = line.partition(b"\t")
            mode, _, blob, size = metadata.split()
            path = name.decode(errors="replace")
            wanted = mode in _REGULAR_FILE_MODES and is_yaml(path) and not is_hidden(path)
            if wanted and int(size) <= LARGEST_FILE:
                blobs[path] = blob + b"\n"
        stream = io.BytesIO(git("cat-file", "--batch", stdin=b"".join(blobs.values())))
    files = []
    for path in blobs:
        data = stream.read(int(stream.readline().split()[2]) + 1)[:-1]
        files.append(YamlFile(path, partial(bytes, data)))
    return commit, files


def _git(url: str, folder: str, *arguments: str, stdin: bytes = b"") -> bytes:
    # Inside a hook, git's own variables would point these commands at another repository.
    local = ("GIT_WORK_TREE", "GIT_OBJECT_DIRECTORY", "GIT_COMMON_DIR", "GIT_INDEX_FILE")
    env = {name: value for name, value in os.environ.items() if name not in local}
    env |= {"GIT_DIR": folder, "GIT_ALLOW_PROTOCOL": "file:git:http:https:ssh"}
    try:
        done = subprocess.run(
            ["git", *arguments], input=stdin, capture_output=True, env=env, timeout=_TIMEOUT_SECONDS
        )
    except FileNotFoundError:
        cause = "importing from a repository needs git, which is not installed"
    except subprocess.TimeoutExpired:
        cause = f"git did not finish in {_TIMEOUT_SECONDS} s"
    else:
        if done.returncode == 0:
            return done.stdout
        cause = "git says: " + " ".join(done.stderr.decode(errors="replace").split())
    raise FileError(without_password(url), without_password(cause))
