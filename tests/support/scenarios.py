import json

from click.testing import CliRunner

from sync_server.cli.main import main
from tests.support.servers import ROOT

EVERY_ACTION = ROOT / "tests/drills/every-action.csv"


def command(*arguments):
    """`firstwave`, in this process. Anything that would be a traceback is raised."""
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def replayed(path, *options):
    result = command("replay", path, "--plan", "sonoma", "--json", *options)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def assert_expected(sheet, scenario):
    """Every value in the JSON file beside a scenario is in the worksheet."""
    expected = json.loads(scenario.with_suffix(".json").read_text())
    assert _narrowed(sheet, expected) == expected


def _narrowed(found, expected):
    if isinstance(expected, dict) and isinstance(found, dict):
        return {key: _narrowed(found[key], expected[key]) for key in expected if key in found}
    if isinstance(expected, list) and isinstance(found, list) and len(found) == len(expected):
        return list(map(_narrowed, found, expected))
    return found
