"""The one error that users see."""


class TraceError(ValueError):
    """Bad input or a bad setting. The message is one sentence that names the cause."""


class ShotError(TraceError):
    """A fault of a whole shot, after which no further frame can be traced."""
