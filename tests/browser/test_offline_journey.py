"""The main job, end to end, over HTTPS."""

from contextlib import closing

from tests.support.browser import DESKTOP, PHONE, TABLET
from tests.support.network import HOST, Signal, make_certificate
from tests.support.servers import Server


def test_patients_recorded_with_no_signal_reach_the_tablet_and_the_board(device, tmp_path):
    certificate, public = make_certificate(tmp_path), f"https://{HOST}"
    options = ("--cert", certificate.cert, "--key", certificate.key, "--public-url", public)
    with (
        Server("demo", "--empty", *options) as server,
        closing(Signal(server.port)) as cell,
        closing(Signal(server.port)) as cable,
    ):
        desktop = device(DESKTOP, trusts=certificate, signal=cable)
        board = desktop.open(server.link("Coordinating facility"))
        board.sees("Total: 0.")
        board.page.evaluate("window.neverReloaded = true")

        handset = device(PHONE, trusts=certificate, signal=cell)
        phone = handset.open(server.link("Triage"))
        phone.sees("All sent to Demo server")
        phone.kept_for_offline()
        assert phone.page.url == f"{public}/"

        cell.cut()
        phone.type("Tag number", "a1")
        phone.tap("Immediate")
        phone.sees("Saved: A1 is Immediate")
        phone.tap("Minor", "Minor", "Minor")
        phone.sees("Offline, 4 waiting. It will try with the screen off.")

        handset.restart()
        phone = handset.open(public)
        phone.sees("Offline, 4 waiting")
        phone.sees("Minor, 3 by me")
        phone.type("Tag number", "A2")
        phone.tap("Delayed")
        phone.sees("Saved: A2 is Delayed")
        phone.tap("Minor")
        phone.sees("Offline, 6 waiting")
        board.sees("Total: 0.")

        cell.restore()
        phone.sees("All sent to Demo server")
        board.sees("Total: 4 to 6. 2 tracked, 2 to 4 not yet tagged.")
        board.sees("Minor: 4.")
        handset.close()

        slate = device(TABLET, trusts=certificate, signal=cable)
        tablet = slate.open(server.link("Transportation"))
        tablet.sees("Still on scene: 4 to 6.")
        tablet.type("Ambulance name", "Medic 1")
        tablet.tap("Attach", "A1", "A2", "Load Medic 1")
        tablet.sees("Medic 1, 2 aboard")
        tablet.tap("Depart Medic 1", "SR Memorial")
        board.sees("Medic 1 to SR Memorial, 1 Immediate, 1 Delayed. In transit. A1, A2")
        tablet.tap("Other departure", *["One more Minor"] * 4, "Sutter Santa Rosa")

        board.sees("Total: 6. 2 tracked, 4 not yet tagged.")
        board.sees("In transit: 6")
        board.sees("Still on scene: 0")
        board.sees(
            "SR Memorial. Available 2 Immediate, 3 Delayed, unknown Minor. "
            "Sent 1 Immediate, 1 Delayed. Remaining 1 Immediate, 2 Delayed, unknown Minor."
        )
        assert board.page.evaluate("window.neverReloaded")

        cable.cut()
        board.sees("NOT LIVE since")

    asked = [url for device in (desktop, handset, slate) for url in device.requests]
    assert [url for url in asked if not url.removeprefix("blob:").startswith(f"{public}/")] == []
    assert any(url.endswith("python.zip") for url in asked)
