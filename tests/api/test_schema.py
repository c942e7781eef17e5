"""Schemathesis makes requests from our own OpenAPI description, and checks each reply by it."""

import contextlib
from unittest import SkipTest

import schemathesis
from hypothesis import HealthCheck, given, settings
from hypothesis.strategies import one_of
from schemathesis.specs.openapi import checks

from shared_models.text import is_id
from tests.support.api import scene_on

_NEED_MORE = ("enrolments", "plan", "search", "admin", ".xml")
"""A real code, a sound plan, a patient, or another role."""
CHECKS = (
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
    checks.unsupported_method,
)


def test_every_reply_is_as_described(server, subtests):
    description = schemathesis.openapi.from_url(f"{server.url}/openapi.json")
    operations = [described.ok() for described in description.get_all_operations()]
    assert len(operations) >= 14
    with scene_on(server) as scene:
        for operation in operations:
            with subtests.test(operation.label):
                needs_more = any(word in operation.path for word in _NEED_MORE)
                assert 200 in statuses_of(operation, scene) or needs_more


def statuses_of(operation, scene):
    headers, statuses = {"Authorization": f"Bearer {scene.command.token}"}, set()

    @given(one_of(*(operation.as_strategy(mode) for mode in schemathesis.GenerationMode)))
    @settings(max_examples=40, suppress_health_check=list(HealthCheck))
    def ask(case):
        # A well-formed id becomes the real one, so that the request gets past admission.
        for name in {"log", "incident"} & set(case.path_parameters or ()):
            if is_id(case.path_parameters[name]):
                case.path_parameters[name] = scene.log
        statuses.add(case.call_and_validate(headers=headers, checks=CHECKS).status_code)

    # A route that takes nothing has no malformed request.
    with contextlib.suppress(SkipTest):
        ask()
    return statuses
