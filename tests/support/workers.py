"""Resource limits for the worker of a running lab. Linux only."""

import resource
from pathlib import Path


def workers(lab):
    pid = lab.process.pid
    return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def cap_memory(lab, more_bytes):
    """From now on an allocation fails once the worker has grown by that much. Set only once."""
    [pid] = workers(lab)
    if resource.prlimit(pid, resource.RLIMIT_DATA)[0] == resource.RLIM_INFINITY:
        data_pages = int(Path(f"/proc/{pid}/statm").read_text().split()[5])
        cap = data_pages * resource.getpagesize() + more_bytes
        resource.prlimit(pid, resource.RLIMIT_DATA, (cap, resource.RLIM_INFINITY))


def cap_files(lab, size=resource.RLIM_INFINITY):
    """Writes beyond this offset of any file fail, as on a full disk."""
    [pid] = workers(lab)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))
