"""The cached size of a collection must agree with what the store holds."""

import pytest

from sbilab.common.limits import Limits
from sbilab.runtime.store.collection import Store
from sbilab.runtime.store.database import MEMORY, Database


@pytest.fixture
def db():
    db = Database(MEMORY)
    yield db
    db.close()


def failing(db, *steps):
    with db:
        for step in steps:
            step()
        raise LookupError


def test_the_size_of_a_collection_follows_rollbacks_and_a_wipe(db):
    things = Store(db, Limits()).collection("things", lambda _: ["term"])

    def seen():
        return things.count(), things.has("term"), things.find("term")

    with pytest.raises(LookupError):
        failing(db, lambda: things.put("a", 1))
    assert seen() == (0, False, [])
    with db:
        things.put("a", 1)
        with pytest.raises(LookupError):
            failing(db, lambda: things.delete("a"))
    assert seen() == (1, True, [1])
    with db:
        db.wipe()
    assert seen() == (0, False, [])
