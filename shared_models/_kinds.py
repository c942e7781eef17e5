"""Imports each module that declares a kind of event, so that every peer can read them all."""

import shared_models.centers.activations
import shared_models.centers.circumstances
import shared_models.centers.duty_calls
import shared_models.centers.entries
import shared_models.counting.head_counts
import shared_models.counting.search
import shared_models.counting.sectors  # noqa: F401
