"""The kernel's errors, as exceptions of the same names."""

from __future__ import annotations

import builtins


class Error(Exception):
    """Any failure that rowtrace reports."""


class SQLError(Error):
    """The server refused."""


class UsageError(Error):
    """A wrong magic, option, table, frame, row or value."""


class Unsupported(Error):
    """Provenance cannot be given for this query."""


class StaleFrame(Error):
    """The selected rows are no longer in the query's result."""


class LimitExceeded(Error):
    """A documented limit was reached."""


class ConnectionError(Error, builtins.ConnectionError):
    """There is no connection, or it was lost."""


class InternalError(Error):
    """A bug in rowtrace."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped the statement on the server. It is no Error, so that `except Exception` does not swallow it."""


_KINDS: dict[str, type[BaseException]] = {kind.__name__: kind for kind in [*Error.__subclasses__(), Interrupted]}

for _kind in [Error, *_KINDS.values()]:
    _kind.__module__ = "rowtrace"


def from_failure(failure: dict[str, str]) -> BaseException:
    return _KINDS.get(failure["ename"], Error)(failure["evalue"])
