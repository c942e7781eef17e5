import pytest

from shared_models.text import typed_number


@pytest.mark.parametrize(
    "typed",
    [
        "1000",
        " 01000 ",
        "1,000",
        "1.000",
        "1 000",
        "1\u202f000",
        "1'000",
        "\u0661\u0660\u0660\u0660",
    ],
)
def test_a_thousand_is_read_however_it_is_grouped(typed):
    assert typed_number(typed, 99_999) == 1000


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "1,5",
        "1.50",
        "0.500",
        "10,00",
        "1,0000",
        "1,000.000",
        "1 2",
        "-1",
        "1e3",
        "100,000",
        "9" * 5000,
    ],
)
def test_a_fraction_a_slip_or_too_many_is_no_number(typed):
    assert typed_number(typed, 99_999) is None
