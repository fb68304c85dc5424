"""Calls an operation of a mock with a made-up request, and has the oracle judge the reply."""

import email
import json
import re
from urllib.parse import quote, unquote, urlencode

import jsonschema

from sbilab.openapi.operations import is_json
from sbilab.openapi.schemas.media import FORM, RELATED, readable
from sbilab.openapi.schemas.samples import NoSample, Sampler
from tests.support.oracle import STOCK, Oracle, Validator, follow


def required_of_a_server(validator, names, instance, schema):
    """OpenAPI 3.0: a member that is required and writeOnly is required in requests alone."""
    members = schema.get("properties", {})
    needed = [name for name in names if not members.get(name, {}).get("writeOnly")]
    yield from STOCK["required"](validator, needed, instance, schema)


ReplyValidator = jsonschema.validators.extend(Validator, {"required": required_of_a_server})


def text_of(value):
    return value if isinstance(value, str) else json.dumps(value)


def request_for(mock, operation):
    """The arguments of httpx's `request`, with what is required and little more."""
    document = mock.document
    path, query, headers, content = operation.path, [], {}, None

    def sample(schema, seed, optional=0):
        return Sampler(document, schema, "request").sample(seed, optional=optional)

    for one in operation.parameters:
        if not (one.required or one.location == "path"):
            continue
        # An object without members would leave no trace in a query.
        value = sample(one.schema, one.name, optional=2)
        items = value if isinstance(value, list) and not one.is_json else [value]
        texts = [json.dumps(item) if one.is_json else text_of(item) for item in items]
        encoded = ",".join(quote(text, safe="") for text in texts)
        if one.location == "path":
            path = path.replace(f"{{{one.name}}}", encoded)
        elif one.location == "header":
            headers[one.name] = ",".join(texts)
        elif isinstance(value, dict) and not one.is_json:
            query.append(urlencode({name: text_of(member) for name, member in value.items()}))
        else:
            query.append(f"{quote(one.name)}={encoded}")
    for kind, schema in list(readable(operation, document.named).bodies.items())[:1]:
        value = sample(schema, operation.label, optional=2)
        headers["Content-Type"], content = encoded_body(kind, value)
    url = mock.root + path.replace("{", "").replace("}", "") + "?" * bool(query) + "&".join(query)
    return {"method": operation.method, "url": url, "headers": headers, "content": content}


def encoded_body(kind, value):
    if kind == RELATED:
        part = f"--b\r\nContent-Type: application/json\r\n\r\n{json.dumps(value)}\r\n--b--\r\n"
        return f"{RELATED}; boundary=b", part
    if kind == FORM:
        return kind, urlencode({name: text_of(member) for name, member in value.items()})
    return kind.replace("*", "text"), json.dumps(value) if is_json(kind) else value


def split(content_type, content):
    """The JSON of a multipart message, and the media type and the bytes of each further part."""
    message = email.message_from_bytes(f"Content-Type: {content_type}\r\n\r\n".encode() + content)
    assert not message.defects
    first, *others = message.get_payload()
    parts = {p["Content-Id"]: (p.get_content_type(), p.get_payload(decode=True)) for p in others}
    return json.loads(first.get_payload(decode=True)), parts


def content_ids(value):
    return re.findall(r'\{"contentId": "([^"]*)"\}', json.dumps(value))


def outcome(client, file, mock, operation):
    """None for a valid reply. Otherwise the kind of failure, and its details."""
    try:
        response = client.request(**request_for(mock, operation))
    except (NoSample, ValueError) as error:
        return "no valid request was found", str(error)[:200]
    if response.headers.get("Sbilab-Mock") != mock.title:
        return "the reply is not the mock's", f"{response.status_code} {response.text[:200]}"
    if response.status_code >= 400:
        return f"answered {response.status_code}", response.json()["detail"]
    violations = reply_violations(file, operation, response)
    return ("the reply breaks the file as written", violations[0]) if violations else None


def reply_violations(file, operation, response):
    top = f"file://{file}#"
    template = next(path for path in follow(top, "paths")[1] if unquote(path) == operation.path)
    uri, responses = follow(top, "paths", template, operation.method.lower(), "responses")
    status = str(response.status_code)
    uri, declared = follow(uri, status if status in responses else "2XX")
    violations = [
        f"the header {name} is missing"
        for name in declared.get("headers") or ()
        if follow(uri, "headers", name)[1].get("required") and name not in response.headers
    ]
    contents = declared.get("content") or {}
    kind = response.headers.get("content-type", "").partition(";")[0]
    if not contents or status == "204":
        return violations + ["an undeclared body"] * bool(response.content)
    if kind not in contents:
        return violations + [f"{kind} is not declared"] * (not any("*" in one for one in contents))
    if "schema" not in (contents[kind] or {}):
        return violations
    value = response.json() if is_json(kind) else response.text
    if kind == RELATED:
        value, parts = split(response.headers["content-type"], response.content)
        violations += [f"no part is {one}" for one in content_ids(value) if one not in parts]
        value = {next(iter(follow(uri, "content", kind, "schema", "properties")[1])): value}
    schema = follow(uri, "content", kind)[0] + "/schema"
    return violations + Oracle(file.parent).violations(schema, value, ReplyValidator)
