import re
from contextlib import closing
from dataclasses import replace

import pypdfium2

from shared_models.access.jobs import Job
from tests.support.api import enrolment_link
from tests.support.browser import PHONE, TABLET
from tests.support.network import Signal
from tests.support.scene import MEMORIAL


def link(server, port, kind, name, job):
    return replace(enrolment_link(server, kind, name), job=job).url(f"http://127.0.0.1:{port}")


def test_a_request_reaches_delivery_and_a_bed_poll_a_report_as_the_signal_drops(
    device, server, crew
):
    crew.count(immediate=4, minor=8)
    crew.sync()
    with closing(Signal(server.port)) as signal:
        agency = device(TABLET).open(link(server, signal.port, "operations", "Duty", Job.AGENCY))
        agency.sees("Primary duty officer: Test crash. 12 patients.")
        agency.tap("Confirm", "Start a drill poll")
        hospital = device(PHONE).open(
            link(server, signal.port, "hospital", MEMORIAL, Job.HOSPITAL_COMMAND)
        )
        hospital.sees("Bed poll from the EMS agency")
        hospital.tap("Menu", "Hospital$")
        hospital.sees("Inbound (0)")
        agency.kept_for_offline()

        signal.cut()
        hospital.tap("Answer$")
        hospital.type("Adult ICU: free", "3")
        hospital.tap("Save", "Menu", "Hospital command", "Requests, tab", "New request")
        hospital.type("Item", "Ventilators")
        hospital.type("Quantity", "10")
        hospital.tap("Send the request")
        hospital.sees("Offline, 2 waiting")
        signal.restore()
        agency.sees("3 beds free")
        agency.sees("To approve")

        signal.cut()
        agency.page.reload()
        agency.started().tap("10 Ventilators", "Approve$", "Approve, now", "Fill$")
        agency.type("Supplier", "Napa cache")
        agency.tap(
            "Fill, now", "Close$", "Situation report", "Issue a report$", "Issue a report, now"
        )
        agency.sees("Version: 1")
        agency.tap("Print or save", "Continue")
        with pypdfium2.PdfDocument(agency.download("Make the PDF").read_bytes()) as document:
            report = document[0].get_textpage().get_text_bounded()
        assert "Test crash: 12 patients (4 Immediate" in report
        assert "Sonoma: 3 beds free (Adult ICU 3); 1 of 7 answered." in report
        assert "10 Ventilators for SR Memorial: filled." in report

        signal.restore()
        hospital.tap("10 Ventilators, Filled")
        hospital.sees("Napa cache")
        hospital.tap("Delivered$", "Delivered, now")
        agency.tap("Close$", "Close$")
        agency.sees("10 Ventilators, Delivered")
        agency.tap("Bed totals")
        saved = agency.download("Save as EDXL-HAVE")
        edited = saved.read_text().replace("AvailableCount>3<", "AvailableCount>7<")
        saved.write_text(re.sub(r"LastUpdateTime>\d{4}", "LastUpdateTime>2020", edited))
        agency.choose_file("Read EDXL-HAVE", saved)
        agency.sees("It has answered since, so they were left out.")
        saved.write_text(re.sub(r"(?<=LastUpdateTime>)\d[^<]*", "today", edited))
        agency.tap("Close$")
        agency.choose_file("Read EDXL-HAVE", saved)
        agency.sees('"today" is not a time')
        agency.tap("Record the answers of 1 hospital")
        agency.sees("Adult ICU: 7")
        for browser in (agency, hospital):
            assert "cannot be shown" not in browser.words()
