"""Making each file from a device's log, and reading it with libraries that did not write it."""

import json
from functools import cache

from fhir.resources.R4B.bundle import Bundle
from lxml import etree

from paperwork.exchange.fhir import as_fhir
from paperwork.exchange.nemsis import as_nemsis
from paperwork.reports.model import Source
from sync_server.system import now_ms
from tests.support.centers import LOCAL_TIME
from tests.support.reference import REFERENCE

HAVE, NEMSIS = "edxl-have/edxl-have.xsd", "nemsis/EMSDataSet_v3.xsd"
HOSTILE = """</x>]]><!--&e;"'\ufffe 王"""
HOSTILE_KEPT = HOSTILE.replace("\ufffe", "")


@cache
def _schema(name):
    return etree.XMLSchema(etree.parse(REFERENCE / "schemas" / name))


def assert_valid(data, schema):
    _schema(schema).assertValid(etree.fromstring(data))


def texts(element, *path):
    """At any depth and in any namespace. An NV stands for its element's text."""
    found = element.findall("." + "".join(f"//{{*}}{element_name}" for element_name in path))
    return [node.get("NV") or node.text for node in found]


def source_of(device, **options):
    held = device.working_copy.details
    return Source(fold=device.fold, local_time=LOCAL_TIME, now_ms=now_ms(), held=held, **options)


def reports_of(device, **options):
    return etree.fromstring(as_nemsis(source_of(device, **options))).findall(
        ".//{*}PatientCareReport"
    )


class Resources:
    """A bundle that has passed fhir.resources, and the rules of FHIR that it does not check."""

    def __init__(self, device, **options):
        self.data = as_fhir(source_of(device, **options))
        Bundle.model_validate_json(self.data)
        self.bundle = json.loads(self.data)
        self.by_url = {entry["fullUrl"]: entry["resource"] for entry in self.bundle["entry"]}
        assert len(self.by_url) == len(self.bundle["entry"])
        self._check(self.bundle)

    def of(self, kind):
        return [resource for resource in self.by_url.values() if resource["resourceType"] == kind]

    def name(self, reference):
        return self.by_url[reference["reference"]]["name"]

    def _check(self, value):
        assert value not in (None, "", [], {})
        if isinstance(value, dict):
            assert "reference" not in value or value["reference"] in self.by_url
            value = list(value.values())
        for nested in value if isinstance(value, list) else ():
            self._check(nested)
