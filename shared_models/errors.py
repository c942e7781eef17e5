"""Errors that a person can act on."""


class FirstwaveError(Exception):
    """A refusal, with a stable code for programs and a sentence for people."""

    code = "bad_input"

    def __init__(self, message: str, *, code: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        if code is not None:
            self.code = code
