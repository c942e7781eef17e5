"""Imports each module that declares a kind of event, so that every peer can read them all."""

import shared_models.access.invitations
import shared_models.agency.duty
import shared_models.centers.activations
import shared_models.centers.entries
import shared_models.command.activity
import shared_models.command.checklist
import shared_models.command.notices
import shared_models.command.organisation
import shared_models.command.positions
import shared_models.command.site
import shared_models.command.supplies
import shared_models.details.notes
import shared_models.exercises.scoring
import shared_models.hospitals.answers
import shared_models.hospitals.door
import shared_models.hospitals.status
import shared_models.incident.activation
import shared_models.incident.circumstances
import shared_models.incident.closing
import shared_models.incident.linking
import shared_models.incident.location
import shared_models.incident.opening
import shared_models.morgue.chain
import shared_models.patients.facts
import shared_models.patients.traits
import shared_models.reunification.inquiries
import shared_models.transport.assignments
import shared_models.transport.facts
import shared_models.transport.vehicles
import shared_models.treatment.dispatch
import shared_models.treatment.tourniquets
import shared_models.triage.head_counts
import shared_models.triage.search
import shared_models.triage.sectors  # noqa: F401
