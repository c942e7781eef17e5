"""Colours and type. Red, yellow, green and black mean triage categories, and nothing else."""

import flet as ft

from shared_models.triage.categories import CATEGORY_COLOURS, Category

NAVY = "#0F2A43"
ON_NAVY = "#FFFFFF"
ON_NAVY_QUIET = "#C3D3E3"
DRILL = "#D9C2FF"
ON_DRILL = "#2B0A63"

INK = ft.Colors.ON_SURFACE
QUIET = ft.Colors.ON_SURFACE_VARIANT
PAPER = ft.Colors.SURFACE_CONTAINER_LOWEST
GROUND = ft.Colors.SURFACE
SHADE = ft.Colors.SURFACE_CONTAINER
RULE = ft.Colors.OUTLINE_VARIANT
ACCENT = ft.Colors.PRIMARY
TINT, ON_TINT = ft.Colors.PRIMARY_CONTAINER, ft.Colors.ON_PRIMARY_CONTAINER
NOTICE, ON_NOTICE = ft.Colors.TERTIARY_CONTAINER, ft.Colors.ON_TERTIARY_CONTAINER
ALARM, ON_ALARM = ft.Colors.ERROR, ft.Colors.ON_ERROR

TARGET = 56
"""The least height of a field action, for a gloved thumb."""
GAP = 8
RADIUS = 12


_SCHEME = {
    # Light, then dark.
    "surface": ("#EEF2F6", "#0D141B"),
    "on_surface": ("#111A24", "#EAF0F6"),
    "on_surface_variant": ("#4A5867", "#A9B8C7"),
    "surface_container_lowest": ("#FFFFFF", "#18222D"),
    "surface_container": ("#E6ECF2", "#243140"),
    "outline": ("#6B7A8A", "#7F90A2"),
    "outline_variant": ("#D0D9E2", "#33424F"),
    "primary": ("#1257B5", "#9CC5FF"),
    "on_primary": ("#FFFFFF", "#062550"),
    "primary_container": ("#DCE9FB", "#1E3E68"),
    "on_primary_container": ("#0B3A7C", "#DCE9FB"),
    "tertiary_container": ("#ECE2FF", "#3A2A66"),
    "on_tertiary_container": ("#35146F", "#ECE2FF"),
    "error": ("#9C1070", "#FFA9E0"),
    "on_error": ("#FFFFFF", "#4A0033"),
    "inverse_surface": ("#22303E", "#DDE6EF"),
    "on_inverse_surface": ("#FFFFFF", "#111A24"),
}


def category_edge(category: Category | None) -> str:
    """Black needs an outline to show on a dark screen."""
    return "#7F90A2" if category is Category.DECEASED else CATEGORY_COLOURS[category][0]


def dress(page: ft.Page) -> None:
    def theme(shade: int) -> ft.Theme:
        return ft.Theme(
            font_family="Inter",
            color_scheme=ft.ColorScheme(**{name: pair[shade] for name, pair in _SCHEME.items()}),
            visual_density=ft.VisualDensity.STANDARD,
        )

    page.title = "Firstwave"
    page.padding = 0
    page.theme, page.dark_theme = theme(0), theme(1)


def shade(page: ft.Page, chosen: str) -> None:
    """Light, dark, or with no choice, as the device is set."""
    page.theme_mode = {"light": ft.ThemeMode.LIGHT, "dark": ft.ThemeMode.DARK}.get(
        chosen, ft.ThemeMode.SYSTEM
    )
