"""Calls operations by their ids, and holds each request and reply against the OpenAPI document."""

import json
import re
from urllib.parse import quote, urlencode

from jsonschema import Draft202012Validator

FORM = "application/x-www-form-urlencoded"


def operations_in(document):
    """Each as (method, pattern, operation)."""
    for pattern, methods in document["paths"].items():
        for method, operation in methods.items():
            yield method.upper(), pattern, operation


def closed(node):
    """A copy in which an object has no field but those that are declared, unless it says so."""
    if isinstance(node, list):
        return [closed(each) for each in node]
    if not isinstance(node, dict):
        return node
    copy = {key: closed(value) for key, value in node.items()}
    if node.get("type") == "object":
        copy.setdefault("additionalProperties", False)
    return copy


class CheckedApi:
    def __init__(self, server, document):
        self.server = server
        self.components = closed(document["components"])
        self.operations = {each[2]["operationId"]: each for each in operations_in(document)}
        self.succeeded = set()  # The ids of the operations that have.
        self.operator = {"Authorization": f"Bearer {(server.state / 'token').read_text().strip()}"}

    def validate(self, value, schema):
        Draft202012Validator(
            closed(schema) | {"components": self.components},
            format_checker=Draft202012Validator.FORMAT_CHECKER,
        ).validate(value)

    def __call__(self, name, body=None, *, expect=None, headers=None, **parameters):
        """The reply's JSON, or else the reply. It is sent as the operator unless it has headers.

        Without `expect`, the status must be the first that the operation declares.
        """
        method, pattern, operation = self.operations[name]
        declared = {each["name"]: each for each in operation["parameters"]}
        for key, value in parameters.items():
            self.validate(value, declared[key]["schema"])
        url = re.sub(r"\{(\w+)\}", lambda key: quote(str(parameters.pop(key[1])), ""), pattern)
        query = {k: json.dumps(v) if isinstance(v, bool) else v for k, v in parameters.items()}
        reply = self.server.get(
            f"{url}?{urlencode(query)}" if query else url,
            self.operator if headers is None else headers,
            method,
            self.encoded(body, operation),
        )
        assert reply.status == (expect or int(next(iter(operation["responses"])))), reply.text
        if reply.status < 400:
            self.succeeded.add(name)
        return self.check(name, reply)

    def encoded(self, body, operation):
        assert (body is not None) == ("requestBody" in operation)
        if body is None:
            return None
        ((media_type, content),) = operation["requestBody"]["content"].items()
        self.validate(body, content["schema"])
        return (urlencode(body) if media_type == FORM else json.dumps(body)).encode()

    def check(self, name, reply):
        responses = self.operations[name][2]["responses"]
        declared = responses.get(str(reply.status)) or responses[f"{reply.status // 100}XX"]
        if "$ref" in declared:
            declared = self.components["responses"][declared["$ref"].rpartition("/")[2]]
        for header, about in declared.get("headers", {}).items():
            assert header in reply.headers or not about.get("required"), (name, header)
        if "content" not in declared:
            assert reply.body == b"", name
            return reply
        media_type = reply.headers.get_content_type()
        assert media_type in declared["content"], (name, media_type)
        if not media_type.endswith("json"):
            assert declared["content"][media_type]["schema"]["type"] == "string"
            return reply
        value = json.loads(reply.body)
        self.validate(value, declared["content"][media_type]["schema"])
        return value
