"""Addresses are only judged here. Nothing is sent to any."""

import pytest

from shared_models.errors import FirstwaveError
from shared_models.sync.alerts import Subscription
from sync_server.access.push_services import PushServices
from tests.support.push import Inbox


@pytest.mark.parametrize(
    ("endpoint", "name"),
    [
        ("https://fcm.googleapis.com/fcm/send/a:b-c_d", "Google"),
        ("https://web.push.apple.com/QGuQ", "Apple"),
        ("https://updates.push.services.mozilla.com/wpush/v2/gAAA", "Mozilla"),
        ("https://wns2-by3p.notify.windows.com/w/?token=BQ%2b", "Microsoft"),
        ("https://push.example.org/a", "https://push.example.org"),
        ("http://fcm.googleapis.com/a", ""),
        ("https://fcm.googleapis.com:8443/a", ""),
        ("https://fcm.googleapis.com.example.org/a", ""),
        ("https://fcm.googleapis.com@example.org/a", ""),
        ("https://example.org\\.push.apple.com/a", ""),
        ("https://example.org/.push.apple.com/a", ""),
        ("https://example.org#.push.apple.com/a", ""),
        ("https://notpush.apple.com/a", ""),
        ("https://push.example.org:444/a", ""),
        ("https://fcm.googleapis.com/a\r\nHost: example.org", ""),
        (f"https://fcm.googleapis.com/{'a' * 2001}", ""),
        ("http://127.0.0.1/a", ""),
        ("", ""),
    ],
    ids=lambda value: ascii(value[:50]),
)
def test_only_a_known_service_is_taken(endpoint, name):
    assert PushServices(["https://Push.example.org/"]).name_of(endpoint) == name


@pytest.mark.parametrize("origin", ["http://push.example.org", "https://example.org/a", "example"])
def test_an_added_service_needs_https_and_no_path(origin):
    with pytest.raises(FirstwaveError, match="--push-origin"):
        PushServices([origin])


@pytest.mark.parametrize("bad", [{"auth": ""}, {"auth": "A"}, {"p256dh": "A" * 87}, {"auth": "é"}])
def test_malformed_keys_are_refused(bad):
    sound, services = (
        Inbox("https://push.example.org/a").subscription,
        PushServices(["https://push.example.org"]),
    )
    assert services.admit(Subscription(**sound))
    with pytest.raises(FirstwaveError, match="keys"):
        services.admit(Subscription(**sound | bad))
