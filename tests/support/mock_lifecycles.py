"""Creates, reads back and deletes a resource of a mock. It shares no rule with the mocks."""

import json
import re
from typing import NamedTuple
from urllib.parse import urlsplit

from sbilab.openapi.operations import Operation, is_json
from sbilab.openapi.schemas.samples import NoSample
from tests.support.mock_calls import reply_violations, request_for, split

_ENDINGS = ("/delete", "/release", "/terminate")


class Lifecycle(NamedTuple):
    create: Operation
    # None if the document has no GET. A second delete then shows that the resource is gone.
    read: Operation | None
    delete: Operation


class Failed(Exception):
    pass


def lifecycles(mock):
    """Each POST with a 201, and each PUT, whose resource can be deleted."""
    operations = {(m, path.rstrip("/")): o for (m, path), o in mock.document.operations.items()}
    for (method, path), create in operations.items():
        if method == "PUT" or (method == "POST" and "201" in create.replies):
            for item in [path] if method == "PUT" else [f"{path}/{{}}", path]:
                keys = [("DELETE", item), *(("POST", item + ending) for ending in _ENDINGS)]
                if delete := next(filter(None, map(operations.get, keys)), None):
                    yield Lifecycle(create, operations.get(("GET", item)), delete)
                    break


def lifecycle_outcome(client, file, mock, lifecycle):
    """None if every step works. Otherwise the step that failed, and its details."""
    try:
        _run(client, file, mock, lifecycle)
    except Failed as failure:
        return failure.args
    except (NoSample, ValueError) as error:
        return "no valid request was found", str(error)[:200]
    return None


def _run(client, file, mock, lifecycle):
    create, read, delete = lifecycle

    def send(operation, path):
        request = request_for(mock, operation)
        action = "/" + operation.path.rpartition("/")[2] if operation.method == "POST" else ""
        slash = "/" * operation.path.endswith("/")
        query = urlsplit(request["url"]).query
        return client.request(
            **request | {"url": path + action + slash + f"?{query}" * bool(query)}
        )

    def judged(step, operation, response):
        if not response.is_success:
            raise Failed(f"{step} answered {response.status_code}", response.text[:300])
        if violations := reply_violations(file, operation, response):
            raise Failed(f"the reply to {step} breaks the file as written", violations[0])
        return response

    request = request_for(mock, create)
    created = judged("create", create, client.request(**request))
    location = created.headers.get("Location") or (create.method == "PUT" and request["url"])
    if not location:
        raise Failed("create gave no Location", "")
    path = urlsplit(location).path.rstrip("/")
    if read:
        found = judged("read", read, send(read, path))
        if found.headers.get("Sbilab-Mock-Source") != "kept":
            raise Failed("read gave a made-up reply", path)
        sent = _value(request["headers"].get("Content-Type", ""), request["content"] or "")
        got = _value(found.headers.get("content-type", ""), found.content)
        secret = mock.document.shapes.of(*create.bodies.values()).without_write_only
        if lost := set(_leaves(secret(sent))) - set(_leaves(got)):
            raise Failed("read lacks what was sent", str(sorted(lost))[:300])
    judged("delete", delete, send(delete, path))
    if (status := send(read or delete, path).status_code) != 404:
        raise Failed(f"the deleted resource answered {status}", path)


def _value(content_type, content):
    content = content.encode() if isinstance(content, str) else content
    if re.match("multipart/related", content_type):
        return split(content_type, content)[0]
    return json.loads(content) if is_json(content_type) else content.decode() or None


def _leaves(value, name=""):
    """Each scalar with the name of its member. The server decides `self`."""
    if isinstance(value, dict):
        for member, item in value.items():
            yield from _leaves(item, member)
    elif isinstance(value, list):
        for item in value:
            yield from _leaves(item, name)
    elif name != "self" and value is not None:
        yield name, json.dumps(value)
