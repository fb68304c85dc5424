"""The functions of the lab that is serving the current request."""

from contextvars import ContextVar
from typing import Protocol

from sbilab.nrf.function import Nrf
from sbilab.nwdaf.function import Nwdaf
from sbilab.scef.function import Scef


class Functions(Protocol):
    nrf: Nrf
    nwdaf: Nwdaf
    scef: Scef


functions: ContextVar[Functions] = ContextVar("functions")


def nrf() -> Nrf:
    return functions.get().nrf


def nwdaf() -> Nwdaf:
    return functions.get().nwdaf


def scef() -> Scef:
    return functions.get().scef
