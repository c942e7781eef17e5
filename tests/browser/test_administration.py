from tests.support.browser import TABLET
from tests.support.servers import ROOT, Server


def test_a_first_run_is_walked_through_in_the_app(device, webhook, tmp_path):
    with Server("serve", "--data", tmp_path) as server:
        admin = device(TABLET).open(server.link("Set up"))
        admin.sees("Setting up: 0 of 6 done")
        admin.tap("1. Your plan", "Edit or import")
        admin.choose_file("Import a file", ROOT / "tests/plans/as-people-keep-it.csv")
        admin.tap("Replace the hospitals", "Save$", "Use this plan", "Close$")
        admin.sees("Your own")
        admin.tap("Close$", "2. HTTPS")
        admin.sees("which is not HTTPS")
        admin.tap("Close$", "4. Tablets", "Enrol a device")
        admin.type("A name", "Battalion 1")
        admin.tap("Make the link")
        admin.sees(f"{server.url}/#e=")
        admin.tap("Close$", "Cancel: Battalion 1", "Tap again")
        admin.sees("The link is cancelled")
        admin.tap("Close$", "5. A test alert", "Add an address")
        admin.type("Whose", "Duty desk")
        admin.type("Apprise", webhook.url("desk"))
        admin.tap("Add, now", "Send a test to Duty desk")
        admin.sees("Sent")
        admin.tap("Close$", "6. A backup", "Back up now")
        admin.sees("Written and checked")
        admin.tap("Close$")
        admin.sees("Setting up: 3 of 6 done")
        assert webhook.SECRET not in admin.stored()
    assert [post["title"] for post in webhook.posts] == ["TEST: Firstwave alert"]
    assert (tmp_path / "backup.db").exists()
