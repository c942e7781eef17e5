"""The reference material beside the repository, which users do not have."""

import pytest

from tests.support.servers import ROOT

REFERENCE = ROOT.parent / "shared"

needs_reference = pytest.mark.skipif(
    not REFERENCE.is_dir(), reason="the reference folder is not beside this checkout"
)
