"""All that the worker's snapshot of Python holds. Nothing here may touch the browser."""

import gc
import importlib

import flet

from shared_models import codec
from shared_models.log.facts import KINDS
from shared_models.sync.messages import Frame

# Importing makes many objects and frees few, so collecting meanwhile is wasted time.
gc.disable()
for _module in (
    "field_app.device.garbage_collection",
    "field_app.shell.root",
    "field_app.shell.lifecycle",
    "flet.app",
    "flet.components.component",
    "flet.messaging.session",
    "flet.messaging.protocol",
    "flet.messaging.connection",
    "flet.pubsub.pubsub_hub",
    "msgpack",
):
    importlib.import_module(_module)
# Flet imports each of its names when it is first used. The first screen uses these.
for _name in (
    *("Page", "View", "Theme", "ColorScheme", "ButtonStyle", "OutlineInputBorder"),
    *("Column", "Row", "Container", "Card", "Stack", "Semantics", "Text", "Icon", "Image"),
    *("TextButton", "TextField", "use_effect", "use_ref", "use_state"),
):
    getattr(flet, _name)
codec.prepare(Frame, *KINDS.values())
gc.freeze()
gc.enable()
