"""Categories as events hold them. An app that does not know one must still count the person.

The first release cannot read an event with a category beyond its five. So Not breathing is
written as what that release should count, with `outcome` beside it.
"""

from typing import Any

from shared_models.triage.categories import Category, is_newer_category

Body = dict[str, Any]

_OUTCOME, _WALK = "outcome", "outcome_guided"


def with_known_category(body: Body) -> Body:
    """A later release's category reads as not triaged."""
    if _OUTCOME in body:
        body = body | {"category": body[_OUTCOME]}
    if _WALK in body:
        body = body | {"guided": body[_WALK]}
    guided = body.get("guided")
    if isinstance(guided, dict) and is_newer_category(guided.get("result")):
        body = body | {"guided": None}
    return body | {"category": None} if is_newer_category(body.get("category")) else body


def with_released_category(body: Body, instead: Category | None = None) -> Body:
    if body.get("category") == Category.NOT_BREATHING:
        body |= {"category": instead and instead.value, _OUTCOME: body["category"]}
    if body.get("guided", {}).get("result") == Category.NOT_BREATHING:
        body[_WALK] = body.pop("guided")
    return body


def as_released_tally(body: Body) -> Body:
    """That release has no tally without a category. Of its own, this one is seen to soonest."""
    return with_released_category(body, Category.IMMEDIATE)
