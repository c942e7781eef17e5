import pytest

from tests.support.scenarios import EVERY_ACTION, assert_expected, command, replayed

CLEAN = EVERY_ACTION.read_text()
HEADER = "device,action,tag,category,hospital,minor\n"

AS_PEOPLE_SAVE_IT = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "tabs in UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "an old Mac": CLEAN.replace("\n", "\r").encode(),
    "upper case": CLEAN.upper().encode(),
    "a title and empty rows": f"Übung 3\n\n{CLEAN}".replace("\n", "\n,,\n").encode("cp1252"),
    "spaces": CLEAN.replace(",", " , ").encode(),
    "colours": CLEAN.replace(",007,immediate,", ',="007",Red,').encode(),
}


@pytest.mark.parametrize("saved", AS_PEOPLE_SAVE_IT)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, saved):
    (tmp_path / "drill.csv").write_bytes(AS_PEOPLE_SAVE_IT[saved])
    assert_expected(replayed(tmp_path / "drill.csv"), EVERY_ACTION)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "The file is empty"),
        ("a,b\n1,2", "No header was found"),
        ("PK\x03\x04", "is no XLSX workbook"),
        ("device,action,Action\n", '"Action" is passed over, since there are two columns'),
        (HEADER + "A,dance", 'Line 2: "action" is "dance"'),
        (HEADER + "A,tally,,minor\n\nA,triage,1,purple", 'Line 4: "category" is "purple"'),
        (HEADER + "A,triage,,minor", '"tag" is blank'),
        (HEADER + "A,depart,,,SR Memoria,1", 'Did you mean "SR Memorial"?'),
        (HEADER + "A,count,,,,-1", "a whole number from 0"),
        (HEADER + 'A,count,,,,"1,200"', "could mark thousands"),
        (HEADER + 'A,triage,"1,minor', "unclosed quote"),
        (HEADER + "A,count,,,,1,2", "more cells than the header"),
        pytest.param(HEADER + "A,poll\n" * 50_001, "at most 50,000 rows", id="rows"),
        pytest.param("x" * (10 * 2**20 + 1), "over the limit of 10 MB", id="size"),
    ],
)
def test_a_bad_file_names_the_cause_and_stores_nothing(tmp_path, content, cause):
    (tmp_path / "bad.csv").write_text(content)
    result = command(
        "replay", tmp_path / "bad.csv", "--plan", "sonoma", "--data", tmp_path / "data"
    )
    assert (result.exit_code, (tmp_path / "data").exists()) == (1, False)
    assert cause in result.stderr


def test_a_column_that_is_not_read_is_named(tmp_path):
    (tmp_path / "typo.csv").write_text("device,action,minor,imediate\nA,count,1,2")
    assert '"imediate"' in command("replay", tmp_path / "typo.csv", "--plan", "napa").stderr
