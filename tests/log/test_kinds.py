"""Every kind of event is found, with no list of them."""

import ast
import json
import subprocess
import sys

from sync_server.web.archives import python_archive
from tests.support.servers import ROOT

_FOUND = """
import json, sys
sys.path.insert(0, sys.argv[1])
from shared_models.log import facts
assert facts.__file__.startswith(sys.argv[1])
print(json.dumps(list(facts.KINDS)))
"""


def declared():
    """However the decorator is spelled, and wherever in the product it stands."""
    for package in ("field_app", "paperwork", "shared_models", "sync_server"):
        sources = (path.read_text() for path in (ROOT / package).rglob("*.py"))
        for source in (source for source in sources if "fact(" in source):
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.Call) and ast.unparse(node.func).split(".")[-1] == "fact":
                    yield node.args[0].value


def test_importing_the_domain_finds_every_kind_in_a_folder_and_in_a_phones_zip(tmp_path):
    (archive := tmp_path / "app.zip").write_bytes(python_archive(("shared_models",)))
    for place in (ROOT, archive):
        found = json.loads(subprocess.check_output([sys.executable, "-IS", "-c", _FOUND, place]))
        assert sorted(found) == sorted(declared()), (
            "Begin a line with @fact(, in a module of shared_models that is no __init__.py."
        )
