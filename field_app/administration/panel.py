"""The administrator's part of the start screen: six steps, and the settings."""

import flet as ft

from field_app.administration.addresses import AddressesSheet
from field_app.administration.calls import once_known, use_overview
from field_app.administration.credentials import CredentialsSheet
from field_app.administration.privacy import ReadingsSheet, RetentionSheet
from field_app.administration.server import BackupSheet, HttpsSheet, PlansSheet
from field_app.ui.app import App
from field_app.ui.buttons import button_grid
from field_app.ui.components import call, component
from field_app.ui.layout import Part, column
from field_app.ui.lists import ListRow
from field_app.ui.text import heading
from shared_models.access.roles import CredentialKind
from shared_models.administration import Overview


@component
def AdministrationPanel(app: App) -> ft.Control:
    taps = {
        "plan": call(app.open, PlansSheet),
        "https": call(app.open, HttpsSheet),
        "hospitals": call(app.open, CredentialsSheet, CredentialKind.HOSPITAL),
        "tablets": call(app.open, CredentialsSheet, CredentialKind.AGENCY),
        "alert": call(app.open, AddressesSheet),
        "backup": call(app.open, BackupSheet),
    }
    others = {
        "All credentials": call(app.open, CredentialsSheet, None),
        "Who read details": call(app.open, ReadingsSheet),
        "Retention": call(app.open, RetentionSheet),
    }

    def parts(overview: Overview) -> list[Part]:
        left = [step for step in overview.steps if not step.done]
        rows = (
            ListRow(
                f"{number}. {step.title}",
                ft.Icons.CHECK_CIRCLE if step.done else ft.Icons.RADIO_BUTTON_UNCHECKED,
                step.state,
                taps[step.key],
                marks=("Next",) if step in left[:1] else (),
            )
            for number, step in enumerate(overview.steps, 1)
        )
        done = len(overview.steps) - len(left)
        return [
            heading(
                f"Setting up: {done} of {len(overview.steps)} done" if left else "Administration"
            ),
            *rows,
            button_grid(others),
        ]

    return column(*once_known(use_overview(app), parts), gap=6)
