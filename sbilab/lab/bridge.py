"""The one place where Flask's threads cross to the event loop, which owns all state."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable
from typing import TypeVar, overload

from flask import current_app

from sbilab.server.core import Core

T = TypeVar("T")

CORE = "sbilab.core"


@overload
def on_loop(action: Callable[[Core], Awaitable[T]]) -> T: ...
@overload
def on_loop(action: Callable[[Core], T]) -> T: ...
def on_loop(action: Callable[[Core], object]) -> object:
    """Runs `action` on the event loop, and blocks Flask's thread until the result is there."""
    core, loop = current_app.extensions[CORE]

    async def run() -> object:
        result = action(core)
        return await result if inspect.isawaitable(result) else result

    return asyncio.run_coroutine_threadsafe(run(), loop).result()
