"""The agency's forms, by the names of their files."""

from shared_models.agency import bed_report, ics, operations, requests, tracking
from shared_models.agency.sheets import SHEETS
from shared_models.agency.situation_report import report_parts
from shared_models.centers.chart import sheet_parts
from shared_models.centers.forms import Form
from shared_models.centers.unit_log import unit_logs

FORMS = {
    "duty-officers": Form("Duty Officers", operations.duty_parts),
    "activation": Form("Activation and Notifications", operations.activation_parts),
    "assignment-matrix": Form("Assignment Matrix", operations.matrix_parts),
    "location-checklists": Form("Location Checklists", operations.location_parts),
    "sign-in-and-action-sheet": Form("Sign-in and Action Sheet", operations.sign_in_parts),
    "committed-resources": Form("Log of Committed Resources", operations.resource_log_parts),
    "bed-poll": Form("Bed Poll (HAvBED)", bed_report.poll_parts, landscape=True),
    "situation-report": Form("Situation Report", report_parts),
    "resource-requests": Form("Resource Requests", requests.request_parts),
    "macs-420": Form("MACS 420 Resource Tracking", tracking.tracking_parts, landscape=True),
    "ics-201": Form("ICS 201 Incident Briefing", ics.briefing_parts),
    "ics-202": Form("ICS 202 Incident Objectives", ics.objectives_parts),
    "ics-203": Form("ICS 203 Organization Assignments", ics.organization_parts),
    "ics-204": Form("ICS 204 Assignment List", ics.assignment_parts),
    "ics-205": Form("ICS 205 Communication Plan", ics.communication_parts),
    "ics-207": Form("ICS 207 Organization Chart", ics.chart_parts),
    "ics-211": Form("ICS 211 Sign-in Log", ics.sign_in_log_parts),
    "ics-214": Form("ICS 214 Unit Log", lambda center: unit_logs(center, SHEETS)),
    "ics-215a": Form("ICS 215A Safety Analysis", ics.safety_parts),
    "ics-215g": Form("ICS 215G Planning Worksheet", ics.planning_parts, landscape=True),
    "job-action-sheets": Form("Job Action Sheets", lambda center: sheet_parts(center, SHEETS)),
    "demobilisation": Form("Demobilisation", operations.demobilisation_parts),
}
