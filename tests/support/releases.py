"""A small made-up release, and the fixtures for running commands on it."""

import copy
import importlib
import json
import sys
from functools import cache
from pathlib import Path

import pytest
from typer.testing import CliRunner

from sbilab.cli.main import app
from sbilab.openapi import binding
from sbilab.openapi.loading.mocks import load_mocks
from sbilab.openapi.specs import Specs
from sbilab.server.operations import user_handlers

JSON = "application/json"


def reference(name, file="TS00001_Types.yaml"):
    return {"$ref": f"{file}#/components/schemas/{name}"}


def holding(schema, kind=JSON):
    return {"description": "", "content": {kind: {"schema": schema}}}


PET = holding(reference("Pet"))
PETS = {
    "openapi": "3.0.0",
    "info": {"title": "Pets", "version": "1.0.0"},
    "externalDocs": {"description": "3GPP TS 00.002 V18.1.0; Pets"},
    "servers": [{"url": "{apiRoot}/npets/v1"}],
    "paths": {
        "/pets": {
            "post": {
                "operationId": "CreatePet",
                "requestBody": PET | {"required": True},
                "responses": {"201": PET},
                "callbacks": {
                    "onFed": {
                        "{$request.body#/uri}": {
                            "post": {
                                "requestBody": holding(reference("Meal")),
                                "responses": {"204": {"description": ""}},
                            }
                        }
                    }
                },
            }
        },
        "/pets/{pet-id}": {
            "parameters": [
                {"name": "pet-id", "in": "path", "required": True, "schema": {"type": "integer"}}
            ],
            "get": {
                "parameters": [{"name": "depth", "in": "query", "schema": {"type": "integer"}}],
                "responses": {"200": holding(reference("Report"))},
            },
            "put": {
                "operationId": "ReplacePet",
                "requestBody": holding(reference("Wish")) | {"required": False},
                "responses": {"204": {"description": ""}},
            },
        },
    },
}
TYPES = {
    "Pet": {
        "type": "object",
        "required": ["id", "name"],
        "properties": {
            "id": {"type": "string", "pattern": "^p[0-9]{4}$", "readOnly": True},
            "name": {"type": "string", "maxLength": 9},
            "secret": {"type": "string", "writeOnly": True},
            "kind": reference("Kind", ""),
        },
    },
    "Kind": {"anyOf": [{"type": "string", "enum": ["CAT", "DOG"]}, {"type": "string"}]},
    **{
        name: {
            "type": "object",
            "properties": {
                "grams": {"type": "integer", "minimum": 1, "maximum": 500},
                "time": {"type": "string", "enum": ["EARLY", "LATE"]},
            },
        }
        # In a request, in a reply and in a callback.
        for name in ("Wish", "Report", "Meal")
    },
}


class Release:
    """A small release of our own making. Change `api` and `types`, and then write it."""

    def __init__(self):
        self.api, self.types = json.loads(json.dumps(PETS)), json.loads(json.dumps(TYPES))

    def files(self):
        types = {"openapi": "3.0.0", "paths": {}, "components": {"schemas": self.types}}
        texts = {"TS00002_Npets.yaml": self.api, "TS00001_Types.yaml": types}
        return {name: json.dumps(value, indent=1).encode() for name, value in texts.items()}

    def write(self, folder):
        folder.mkdir(parents=True)
        for name, data in self.files().items():
            (folder / name).write_bytes(data)
        return folder

    def copy(self):
        return copy.deepcopy(self)


@pytest.fixture
def release():
    return Release()


@pytest.fixture
def data(tmp_path, monkeypatch):
    """The data folder, for this process and for `run`."""
    monkeypatch.setenv("SBILAB_DATA_DIR", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def run(tmp_path, data, monkeypatch):
    """A command, run in this process: starting another takes a second."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(
        app, list(map(str, arguments)), catch_exceptions=False
    )


@cache
def _own_specs():
    return Specs()


@pytest.fixture
def load(monkeypatch):
    """Loads handlers in this process as a starting lab does, and gives its start-up line."""
    built_in = {place: list(handlers) for place, handlers in binding.bound.items()}
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def forget():
        for name in [name for name in sys.modules if name.startswith("sbilab_user")]:
            del sys.modules[name]
        importlib.invalidate_caches()
        user_handlers._set_aside.clear()
        binding.bound.clear()
        binding.bound.update({place: list(handlers) for place, handlers in built_in.items()})

    def start(folder, *mocks):
        forget()
        # Our own documents take most of the time, so they are loaded only once.
        specs = copy.copy(_own_specs())
        specs.mocks = load_mocks(mocks, None)
        user_handlers.load_handlers(Path(folder), specs)
        return user_handlers.summary(specs)

    yield start
    forget()
