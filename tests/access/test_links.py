from urllib.parse import urlsplit

import pytest

from shared_models.access.jobs import Job
from shared_models.access.links import Link, read_link
from shared_models.access.roles import Role
from shared_models.errors import FirstwaveError

LINK = Link(
    incident="a" * 32,
    name="Café & 101 #2 = 50%",
    drill=True,
    role=Role.FIELD,
    invitation="b" * 32,
    job=Job.TREATMENT,
)


def test_a_link_keeps_all_that_it_says_in_the_fragment():
    url = LINK.url("https://mci.example.org/county/")
    assert (urlsplit(url).path, urlsplit(url).query) == ("/county/", "")
    assert read_link(f" {url}\n") == LINK


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("https://mci.example.org/", "not a Firstwave link"),
        (f"https://mci.example.org/#i={'a' * 32}", "cut short"),
        (f"https://mci.example.org/#i={'a' * 32}&k=bbb", "cut short"),
    ],
)
def test_a_bad_link_says_what_is_wrong(url, cause):
    with pytest.raises(FirstwaveError, match=cause):
        read_link(url)
