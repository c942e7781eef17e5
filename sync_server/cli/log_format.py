"""The server's log, as sentences or as JSON lines. It holds no personal data."""

import json
import logging
import traceback
from datetime import UTC, datetime
from pathlib import Path

from sync_server.system import logger

LEVELS = ("debug", "info", "warning", "error")

_STANDARD = {*vars(logging.makeLogRecord({})), "message", "asctime", "color_message"}


def _line(record: logging.LogRecord) -> dict[str, object]:
    when = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
    message = record.getMessage().strip().partition("\n")[0]
    line: dict[str, object] = {"time": when, "level": record.levelname.lower(), "message": message}
    if record.name == logger.name:
        line |= {key: value for key, value in vars(record).items() if key not in _STANDARD}
    else:
        line["source"] = record.name
    if record.exc_info and (error := record.exc_info[1]):
        # An exception's own message may quote whatever was being worked on.
        frames = traceback.extract_tb(error.__traceback__)
        line["fault"] = type(error).__name__
        line["where"] = [f"{Path(call.filename).name}:{call.lineno} {call.name}" for call in frames]
    return line


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return json.dumps(_line(record), default=str)


class Sentences(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        parts = _line(record).items()
        return " ".join(
            f"{key}={value}" if at > 2 else str(value) for at, (key, value) in enumerate(parts)
        )


def start_logging(level: str, *, as_json: bool) -> None:
    """Libraries stay at warnings, since their lesser messages quote addresses."""
    handler = logging.StreamHandler()
    handler.setFormatter(JsonLines() if as_json else Sentences())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logger.setLevel(level.upper())
