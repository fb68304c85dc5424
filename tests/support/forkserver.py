"""Starts `sbilab` by forking a process that has imported it: imports are most of a lab's start.

The command runs as from a shell, in a session, a folder and an environment of its own.
multiprocessing's fork server would change how the command's own semaphores and workers are made.
"""

import json
import os
import select
import signal
import socket
import subprocess
import sys
import threading
from functools import cache

_lock = threading.Lock()


@cache
def _server():
    """It ends when this process closes the socket."""
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with theirs:
        command = [sys.executable, "-P", __file__]
        return ours, subprocess.Popen(
            command, stdin=theirs, stdout=subprocess.DEVNULL, start_new_session=True
        )


class Forked:
    """As much of `subprocess.Popen` as the tests use."""

    stdin = None

    def __init__(self, command, folder, env):
        (output, its_output), (self._news, its_news) = os.pipe(), os.pipe()
        request = json.dumps([command, str(folder), env]).encode()
        with _lock:
            socket.send_fds(_server()[0], [request], [its_output, its_news])
        os.close(its_output)
        os.close(its_news)
        self.stdout = os.fdopen(output, errors="replace")
        self.pid, self.returncode = self._next_number(), None

    def poll(self):
        return self._reap(0)

    def wait(self, timeout=None):
        if self._reap(timeout) is None:
            raise subprocess.TimeoutExpired("sbilab", timeout)
        return self.returncode

    def kill(self):
        if self.poll() is None:
            os.kill(self.pid, signal.SIGKILL)

    def _reap(self, timeout):
        if self.returncode is None:
            news = select.poll()
            news.register(self._news)
            if news.poll(None if timeout is None else timeout * 1000):
                self.returncode = self._next_number()
                os.close(self._news)
        return self.returncode

    def _next_number(self):
        number = os.read(self._news, 4)
        assert number, "the fork server has ended"
        return int.from_bytes(number, signed=True)


def _serve():
    """Returns only in a process that is to run a command."""
    requests = socket.socket(fileno=os.dup(0))
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while True:
        request, pipes, _, _ = socket.recv_fds(requests, 2**20, 2)
        if not request:
            os._exit(0)
        if os.fork() == 0:
            break
        for pipe in pipes:
            os.close(pipe)
    requests.close()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    output, news = pipes
    # This process stays as the command's parent, to tell its exit status.
    if child := os.fork():
        os.close(output)
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        try:
            os.write(news, status.to_bytes(4, signed=True))
        finally:
            os._exit(0)
    os.setsid()
    os.write(news, os.getpid().to_bytes(4))
    nothing = os.open(os.devnull, os.O_RDONLY)
    for number, stream in enumerate((nothing, output, output)):
        os.dup2(stream, number)
    for stream in (nothing, output, news):
        os.close(stream)
    sys.argv, folder, env = json.loads(request)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(env)


if __name__ == "__main__":
    import warnings

    with warnings.catch_warnings(action="ignore"):
        import sbilab.cli.serve  # noqa: F401
    from sbilab.cli.main import app

    _serve()
    app(prog_name="sbilab")
