"""Python's values as the binary takes them: a type and a text. The binary does the quoting."""

from __future__ import annotations

import datetime
import enum
import ipaddress
import json
import numbers
import os
import sys
import uuid
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from ._errors import UsageError

Parameter = dict[str, Any]


def typed(kind: str, text: str | None) -> Parameter:
    return {"type": kind, "text": text}


def is_missing(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT))


def plain(value: Any) -> Any:
    """NumPy's scalars, and arrays and series of any library, as Python's own."""
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(value, (numpy.generic, numpy.ndarray)) and value.dtype.kind in "Mm":
        value = value.astype(f"{value.dtype.kind}8[us]")  # in nanoseconds it would turn into a number
    for method in ["tolist", "to_list", "to_pylist"]:
        if hasattr(value, method):
            return getattr(value, method)()
    return value.value if isinstance(value, enum.Enum) else value


def to_json(value: object) -> str:
    def convert(item: Any) -> Any:
        if is_missing(item):
            return None
        if isinstance(item, (datetime.date, datetime.time)):
            return item.isoformat()
        if isinstance(item, Decimal) and Decimal(repr(float(item))) == item:
            return float(item)
        if isinstance(item, (Decimal, uuid.UUID)):  # a string keeps the digits that a float would lose
            return str(item)
        if (simpler := plain(item)) is item:
            raise TypeError(f"JSON has nothing like {type(item).__name__}")
        return simpler

    return json.dumps(value, default=convert, allow_nan=False, ensure_ascii=False)


def parameter(name: str, value: Any) -> Parameter:
    value = plain(value)
    if is_missing(value):
        return typed("", None)
    if isinstance(value, bool):
        return typed("boolean", str(value).lower())
    if isinstance(value, int):
        return typed("integer" if abs(value) < 2**31 else "bigint" if abs(value) < 2**63 else "numeric", str(value))
    if isinstance(value, float):
        return typed("double precision", repr(value))
    if isinstance(value, Decimal):
        return typed("numeric", str(value))
    if isinstance(value, (str, os.PathLike, ipaddress.IPv4Address, ipaddress.IPv6Address)):
        return typed("", str(value))
    if isinstance(value, datetime.datetime):
        return typed("timestamp" if value.utcoffset() is None else "timestamptz", value.isoformat())
    if isinstance(value, datetime.date):
        return typed("date", value.isoformat())
    if isinstance(value, datetime.time):
        return typed("time" if value.utcoffset() is None else "timetz", value.isoformat())
    if isinstance(value, datetime.timedelta):  # with a sign on each part, every IntervalStyle reads it alike
        sign, size = "-" if value.days < 0 else "+", abs(value)
        return typed("interval", f"{sign}{size.days} days {sign}{size.seconds}.{size.microseconds:06} seconds")
    if isinstance(value, (bytes, bytearray, memoryview)):
        return typed("bytea", "\\x" + value.hex())
    if isinstance(value, uuid.UUID):
        return typed("uuid", str(value))
    if isinstance(value, Mapping):
        try:
            return typed("jsonb", to_json(dict(value)))
        except (TypeError, ValueError) as error:
            raise UsageError(f"{name} cannot be sent as JSON: {error}.") from None
    if isinstance(value, (list, tuple, set, frozenset, range)):
        return {"type": "list", "items": [parameter(name, item) for item in value]}
    raise UsageError(f"{name} is a {type(value).__name__}, and SQL has no such value.")


def argument(value: Any) -> str:
    """A magic's argument, as a user would type it between the quotes."""
    value = plain(value)
    if isinstance(value, (slice, range)) and value.step in (None, 1):
        return ":".join("" if end is None else str(end) for end in (value.start, value.stop))
    if isinstance(value, Iterable) and not isinstance(value, (str, numbers.Number)):
        return ",".join(argument(item) for item in value) or "[]"
    return str(value)
