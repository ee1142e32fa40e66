"""The Python side of pyjson's Coder: JSON that keeps dates, sets, bytes, classes, shared references and cycles.

>>> dumps({"ids": {7}, "key": b"hi"})
'{"ids": {"__Set__": [7]}, "key": {"__Uint8Array__": "aGk="}}'
>>> loads('{"__Date__": "2026-01-31T12:00:00.000Z"}')
datetime.datetime(2026, 1, 31, 12, 0, tzinfo=datetime.timezone.utc)

This one file needs only the standard library of Python 3.10 or later, so it can be installed or copied.
In the pyjson package, docs/reference has its manual, pyjson_coder.md, and the format, coder-format.md.
"""

# SPDX-License-Identifier: MIT

from __future__ import annotations

import base64
import enum
import json
import math
import re
import sys
import zoneinfo
from array import array
from collections.abc import Callable, Generator, Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, is_dataclass
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal, InvalidOperation
from functools import cache, partial
from types import BuiltinFunctionType, MemberDescriptorType
from typing import IO, Any, TypeVar, get_args
from uuid import UUID

__version__ = "0.1.0"

__all__ = [
    "UNDEFINED",
    "URL",
    "ArrayBuffer",
    "BigInt",
    "Buffer",
    "Coder",
    "DecodeError",
    "EncodeError",
    "Key",
    "Map",
    "SparseArray",
    "Tagged",
    "dump",
    "dumps",
    "load",
    "loads",
]

_T = TypeVar("_T")


# JavaScript's values


class _Undefined(enum.Enum):
    UNDEFINED = enum.auto()

    def __bool__(self) -> bool:
        return False

    def __repr__(self) -> str:
        return "UNDEFINED"

    __str__ = __repr__


UNDEFINED = _Undefined.UNDEFINED
"""JavaScript's undefined. Like None, it is false."""


class BigInt(int):
    """An int that is written as a bigint, however small."""


class Map(dict[Any, Any]):
    """A dict that is written as a Map, even if all its keys are strings."""


class URL(str):
    """A str that is written as a URL."""


class Buffer(bytes):
    """Bytes that are written as Node's Buffer."""


class ArrayBuffer(bytes):
    """Bytes that are written as an ArrayBuffer."""


@dataclass(frozen=True, eq=False)
class Key:
    """Wraps a set element or dict key that has no hash, or that equals another in Python alone, as True equals 1."""

    value: Any


@dataclass
class SparseArray:
    """An array with holes. A list will not do, since a short text can give it a length of billions."""

    length: int
    elements: dict[int, Any]


@dataclass
class Tagged:
    """A value that Python has no type for, such as an Error or a RegExp. It is written back as it came."""

    tag: str
    payload: Any


# Errors


class _Error(ValueError):
    def __init__(self, msg: str, path: list[str | int] | None = None) -> None:
        self.msg = msg
        # Each level of a walk prepends its key as the error passes through it.
        self.path = list(path or ())
        super().__init__(msg, self.path)

    def __str__(self) -> str:
        steps = [f".{key}" if str(key).isidentifier() else f"[{key!r}]" for key in self.path]
        if len(steps) > 40:
            steps[20:-20] = ["..."]
        return f"{self.msg} at ${''.join(steps)}"


class EncodeError(_Error, TypeError):
    """A value cannot be written. `path` has the keys and indexes that lead to it."""


class DecodeError(_Error):
    """A text is JSON, but not a value in the format. `path` has the keys and indexes that lead to the fault."""


class _NoEquivalent(Exception):
    """The other language has no such value. The writer then asks `default`, and the reader gives a Tagged."""


def _expect(is_valid: object, expected: str) -> None:
    if not is_valid:
        raise ValueError(f"expected {expected}")


# The public interface


@dataclass(frozen=True)
class _Codec:
    tag: str
    flat: bool = False
    test: Callable[[Any], bool] | None = None
    encode: Callable[[Any], Any] | None = None
    decode: Callable[[Any], Any] | None = None
    # In place of `decode`: the class whose instance is made empty and filled later, so that it can be in a cycle.
    cls: type | None = None
    # Whether the class is a pydantic model, which is validated once it is filled.
    is_model: bool = False
    # Whether a value that occurs twice is written once, and then referred to.
    has_identity: bool = True


class Coder:
    """Reads and writes the format, with the classes and codecs that are registered on it."""

    def __init__(self) -> None:
        self._by_tag: dict[str, _Codec] = {}
        self._by_class: dict[type, _Codec] = {}
        self._with_test: list[_Codec] = []
        self._copied: set[type] = set()  # The classes that have no `decode`.
        self._refuses_cycles = False  # Without a codec that does, the writer need not look for them.

    def register_class(
        self,
        cls: type[_T],
        *,
        tag: str | None = None,
        flat: bool = False,
        encode: Callable[[_T], Any] | None = None,
        decode: Callable[[Any], _T] | None = None,
    ) -> type[_T]:
        """Add a codec for the instances of exactly this class, and return the class, so that this can decorate it.

        Without `encode` and `decode`, attributes are copied, and `__init__` is not run. An enum is written as its
        value. A pydantic model is written as its fields, and validated when read.
        """
        tag = tag or cls.__name__
        if issubclass(cls, enum.Enum) and not (encode or decode):
            codec = _Codec(tag, flat, encode=_member_value, decode=partial(_find_member, self, cls), has_identity=False)
        elif not (encode and decode) and _has_hidden_state(cls):
            raise TypeError(f"Class {cls.__name__} is more than its attributes: pass encode and decode")
        else:
            codec = _Codec(tag, flat, None, encode, decode, cls=None if decode else cls, is_model=_is_model(cls))
        self._add(codec)
        self._by_class[cls] = codec
        if codec.cls:
            self._copied.add(cls)
        return cls

    def register(
        self,
        tag: str,
        *,
        flat: bool = False,
        test: Callable[[Any], bool] | None = None,
        encode: Callable[[Any], Any] | None = None,
        decode: Callable[[Any], Any] | None = None,
    ) -> None:
        """Add a codec for the values that pass `test`. Leave out `test` and `encode`, or `decode`, for one way only."""
        if (test is None) != (encode is None) or not (encode or decode):
            raise TypeError(f"Codec {tag} needs test and encode, or decode, or all three")
        codec = _Codec(tag, flat, test, encode, decode)
        self._add(codec)
        if test:
            self._with_test.insert(0, codec)

    def dumps(
        self,
        value: Any,
        *,
        exact: bool = False,
        assume_timezone: tzinfo | None = None,
        truncate_microseconds: bool = False,
        default: Callable[[Any], Any] | None = None,
        indent: int | str | None = None,
        separators: tuple[str, str] | None = None,
        sort_keys: bool = False,
        ensure_ascii: bool = True,
    ) -> str:
        """Return the text of a value, or raise EncodeError.

        `assume_timezone` is the zone of each datetime that has none. `truncate_microseconds` cuts each datetime to
        milliseconds, which is what a Date holds. `exact` writes whole floats as Float, and dates, times and durations
        as Temporal values. `default` is asked for a replacement of each value that JavaScript lacks. The other
        options are those of `json.dumps`.
        """
        if not (assume_timezone is None or isinstance(assume_timezone, tzinfo)):
            raise TypeError(f"assume_timezone must be a tzinfo, such as timezone.utc, not {assume_timezone!r}")
        tree = _Writer(self, _Options(exact, assume_timezone, truncate_microseconds, default)).document(value)
        text = json.dumps(
            tree,
            indent=indent,
            separators=separators,
            sort_keys=sort_keys,
            ensure_ascii=ensure_ascii,
            check_circular=False,
        )
        # UTF-8 cannot encode a lone surrogate.
        return text if text.isascii() else _SURROGATE.sub(lambda match: f"\\u{ord(match[0]):x}", text)

    def dump(self, value: Any, fp: IO[str], **options: Any) -> None:
        """Write a value to a text file, with the options of `dumps`. If the value is refused, nothing is written."""
        fp.write(self.dumps(value, **options))

    def loads(self, text: str | bytes | bytearray) -> Any:
        """Return the value of a text, or raise json.JSONDecodeError or DecodeError. Both are a ValueError."""
        if isinstance(text, bytes | bytearray):
            text = text.decode(json.detect_encoding(text))
        text = text.removeprefix("\ufeff")
        # An error is left to the general code too, which knows its path. No codec of the user's has run by then.
        if _FAST_LEVELS:
            with suppress(_Declined, _NoEquivalent, ValueError, TypeError, RecursionError):
                return json.loads(text, object_hook=_tree_hook(self._by_tag))
        try:
            tree = json.loads(text)
        except RecursionError:
            tree = _parse_deep(text)
        return _Reader(self, tree).document()

    def load(self, fp: IO[str] | IO[bytes]) -> Any:
        """Read a value from a file."""
        return self.loads(fp.read())

    def _add(self, codec: _Codec) -> None:
        if not codec.tag or codec.tag in _STRUCTURAL_TAGS:
            raise ValueError(f"A codec cannot have the tag {codec.tag!r}")
        if codec.tag in self._by_tag:
            raise ValueError(f"The tag {codec.tag} is already registered")
        self._by_tag[codec.tag] = codec
        self._refuses_cycles |= codec.has_identity and codec.decode is not None

    def _codec_for(self, value: Any, owner: _Codec | None) -> _Codec | None:
        """`owner` is the codec whose payload the value is, which may well pass that codec's test."""
        if type(value) in self._by_class:
            return self._by_class[type(value)]
        for codec in self._with_test:
            if codec is not owner and codec.test and codec.test(value):
                return codec
        return None

    def _is_object(self, members: dict[Any, Any]) -> bool:
        """Whether a dict is written as an object. A key that needs a tag makes it a Map."""
        return not isinstance(members, Map) and all(
            type(key) is str or (isinstance(key, str) and not isinstance(key, URL) and not self._codec_for(key, None))
            for key in members
        )

    def _wrapping_tag(self, node: dict[str, Any]) -> str | None:
        """The tag of `{"Tag": payload}`."""
        if len(node) != 1:
            return None
        [key] = node
        return key if key in self._by_tag or _RESERVED_TAG.fullmatch(key) else None

    def _flat_tags(self, node: dict[str, Any]) -> list[str]:
        """The tags of `{"Tag": true, "x": 1}`."""
        if self._by_tag.keys().isdisjoint(node.keys()):
            return []
        return [key for key, member in node.items() if member is True and key in self._by_tag]


@dataclass(slots=True)
class _Options:
    exact: bool
    assume_timezone: tzinfo | None
    truncate_microseconds: bool
    default: Callable[[Any], Any] | None


_coder = Coder()
dumps = _coder.dumps
dump = _coder.dump
loads = _coder.loads
load = _coder.load


# Instances of registered classes


def _has_hidden_state(cls: type) -> bool:
    """Whether a class is an enum, or has a base that is written in C, such as list or Exception."""
    constructors = (vars(base).get("__new__") for base in cls.__mro__[:-1])
    return issubclass(cls, enum.Enum) or any(isinstance(new, BuiltinFunctionType) for new in constructors)


@cache
def _slots(cls: type) -> dict[str, MemberDescriptorType]:
    members = (member for base in reversed(cls.__mro__) for member in vars(base).items())
    return {name: slot for name, slot in members if isinstance(slot, MemberDescriptorType)}


def _get_fields(instance: Any) -> dict[str, Any]:
    fields = dict(getattr(instance, "__dict__", {}))
    fields.pop("__orig_class__", None)  # `Box[int](1)` leaves its type arguments here.
    for name, slot in _slots(instance.__class__).items():
        with suppress(AttributeError):  # The slot is empty.
            fields[name] = slot.__get__(instance)
    return fields


def _set_fields(instance: Any, fields: dict[str, Any]) -> None:
    """Unlike `setattr`, this runs no setter, cannot reach `__class__`, and works on a frozen dataclass."""
    slots = _slots(instance.__class__)
    if not slots and hasattr(instance, "__dict__"):
        vars(instance).update(fields)
        return
    for name, value in fields.items():
        if name in slots:
            slots[name].__set__(instance, value)
        elif hasattr(instance, "__dict__"):
            vars(instance)[name] = value
        else:
            raise ValueError(f"the class has no slot {name!r}")


def _member_value(member: Any) -> Any:
    return member.value


def _find_member(coder: Coder, cls: type[enum.Enum], payload: Any) -> Any:
    try:
        return cls(payload)
    except ValueError:
        # A value may be read as another type than it was written from, as a tuple is.
        for member in cls:
            if coder.loads(coder.dumps(member.value, exact=True)) == payload:
                return member
        raise


def _registration_advice(coder: Coder, cls: type) -> str:
    if issubclass(cls, _imported("pandas", "DataFrame")):
        return 'write its to_dict("records")'
    if issubclass(cls, (_imported("pandas", "Series"), _imported("pandas", "Index"))):
        return "write its to_list()"
    is_record = (is_dataclass(cls) or _is_model(cls)) and not _has_hidden_state(cls)
    if not (is_record or issubclass(cls, enum.Enum)):
        return "use Coder.register_class, or default"
    line = f"coder.register_class({cls.__qualname__.rpartition('<locals>.')[2]})"
    return f"use coder.dumps after coder = Coder(); {line}" if coder is _coder else f"call {line}"


# pydantic, NumPy and pandas

# A tuple, a frozenset, a UUID or a str enum is read as what it was written as, which a strict model has to forgive.
_STRICT_ABOUT_CONVERSIONS = {"tuple_type", "frozen_set_type", "is_instance_of"}


class _Absent:
    """Stands for a class of a library that the program has not imported. Nothing is an instance of it."""


def _imported(module: str, name: str) -> Any:
    """A class of a library, without importing it: a program that has one of its values has imported it already."""
    return getattr(sys.modules.get(module), name, _Absent)


def _is_model(cls: type) -> bool:
    return issubclass(cls, _imported("pydantic.main", "BaseModel")) and hasattr(cls, "model_validate")


@cache
def _parsed_fields(cls: Any) -> set[str]:
    """The fields that validation parses from text, as Json and Base64Bytes do. They must be written as that text."""
    markers = tuple(_imported("pydantic.types", name) for name in ("Json", "EncodedBytes", "EncodedStr"))

    def is_parsed(part: Any) -> bool:
        return part is markers[0] or isinstance(part, markers) or any(map(is_parsed, get_args(part)))

    fields = cls.model_fields.items()
    return {name for name, field in fields if any(map(is_parsed, (field.annotation, *field.metadata)))}


@cache
def _aliases(cls: Any) -> dict[str, Any]:
    aliases = ((name, field.validation_alias) for name, field in cls.model_fields.items())
    return {name: alias for name, alias in aliases if alias not in (None, name)}


def _get_model_fields(model: Any, *, with_excluded: bool = False) -> dict[str, Any]:
    """Unlike `model_dump`, this leaves the values as they are, so that they keep their classes and identity."""
    cls, values = model.__class__, vars(model)
    fields = {
        name: values[name]
        for name, field in cls.model_fields.items()
        if name in values and (with_excluded or not field.exclude)
    }
    if parsed := _parsed_fields(cls):
        is_root = cls.__pydantic_root_model__
        texts = model.model_dump(include=None if is_root else parsed, round_trip=True, by_alias=False)
        fields |= {"root": texts} if is_root else texts
    return fields | (getattr(model, "__pydantic_extra__", None) or {})


def _validate_model(model: Any, fields: dict[str, Any]) -> None:
    """Fill an empty model as its `__init__` would."""
    cls = model.__class__
    fields_set = private = None
    if "__pydantic_fields_set__" in fields:  # Stored text may have a copy of every attribute, pydantic's own too.
        _set_fields(model, fields)
        fields_set, private = fields["__pydantic_fields_set__"], fields.get("__pydantic_private__")
        fields = _get_model_fields(model, with_excluded=True)
    # A TypeScript class has an optional property that was never set as undefined.
    for name in [name for name, item in fields.items() if item is UNDEFINED and name in cls.model_fields]:
        if not cls.model_fields[name].is_required():
            del fields[name]
    if cls.__pydantic_root_model__:
        _expect(fields.keys() == {"root"}, 'the one field "root"')
        fields = fields["root"]
    options = {"self_instance": model}
    # Fields are written by name. An alias is accepted too, unless it could be mistaken for another field.
    if (aliases := _aliases(cls)) and "validate_by_name" in _imported("pydantic.config", "ConfigDict").__annotations__:
        options |= {"by_name": True, "by_alias": not any(name in aliases.values() for name in cls.model_fields)}
    elif aliases:  # Before pydantic 2.11.
        fields = {alias if isinstance(alias := aliases.get(key), str) else key: item for key, item in fields.items()}
    try:
        cls.__pydantic_validator__.validate_python(fields, **options)
    except _imported("pydantic_core", "ValidationError") as error:
        if not all(issue["type"] in _STRICT_ABOUT_CONVERSIONS for issue in error.errors()):
            raise
        cls.__pydantic_validator__.validate_python(fields, strict=False, **options)
    if fields_set is not None:
        model.model_fields_set.intersection_update(fields_set)
    if private and cls.__private_attributes__:
        model.__pydantic_private__.update(
            {name: private[name] for name in cls.__private_attributes__ if name in private}
        )


@dataclass(frozen=True)
class _WithNanoseconds:
    """A datetime or timedelta, and the 1 to 999 nanoseconds that it has no room for."""

    value: datetime | timedelta
    nanoseconds: int


def _with_nanoseconds(value: datetime | timedelta, nanoseconds: int) -> Any:
    return _WithNanoseconds(value, nanoseconds) if nanoseconds else value


def _converter(value: Any) -> Callable[[Any], Any] | None:
    """The function that turns a value of NumPy or pandas, or of a subclass of date, into Python's own."""
    if value is _imported("pandas", "NaT") or value is _imported("pandas", "NA"):
        return lambda _: None
    if isinstance(value, date) and type(value) not in (date, datetime):
        return _from_date_subclass
    if isinstance(value, _imported("pandas", "Timedelta")):
        return lambda delta: _from_numpy_time(delta.to_timedelta64())
    if isinstance(value, _imported("numpy", "ndarray")):
        return _from_numpy_array
    return _from_numpy_scalar if isinstance(value, _imported("numpy", "generic")) else None


def _from_date_subclass(value: date) -> Any:
    if not date.min.year <= value.year <= date.max.year:
        raise _NoEquivalent(f"This {type(value).__name__} is outside the years 1 to 9999: write it as a str")
    day = date(value.year, value.month, value.day)
    if not isinstance(value, datetime):
        return day
    clock = time(value.hour, value.minute, value.second, value.microsecond, value.tzinfo, fold=value.fold)
    return _with_nanoseconds(datetime.combine(day, clock), getattr(value, "nanosecond", 0) % 1000)


def _from_numpy_array(values: Any) -> Any:
    # `tolist` would turn times in nanoseconds into bare ints, in the fields of a structured array too.
    if values.dtype.kind not in "MmV" or values is _imported("numpy.ma", "masked"):
        return values.tolist()
    if isinstance(values, _imported("numpy", "matrix")):  # Its rows are matrices again.
        values = values.A
    return list(values) if values.ndim else values[()]


def _from_numpy_scalar(value: Any) -> Any:
    if value.dtype.kind in "Mm":
        return _from_numpy_time(value)
    if value.dtype.names:
        return [value[name] for name in value.dtype.names]
    item = value.item()
    if type(item) is not type(value):
        return item
    # `item` leaves a long double as it is.
    if value.dtype.kind == "f" and (float(value) == value or math.isnan(value)):
        return float(value)
    raise _NoEquivalent(f"A float cannot hold this {type(value).__name__}: write it as a str")


def _from_numpy_time(value: Any) -> Any:
    """`item` gives None for NaT, and an int for what it cannot convert."""
    if not isinstance(item := value.item(), int):
        return item
    unit, step = sys.modules["numpy"].datetime_data(value.dtype)
    if per_nanosecond := {"ns": 1, "ps": 10**3, "fs": 10**6, "as": 10**9}.get(unit):
        nanoseconds, rest = divmod(item * step, per_nanosecond)
        if not rest:
            delta = timedelta(microseconds=nanoseconds // 1000)
            whole = delta if value.dtype.kind == "m" else datetime(1970, 1, 1) + delta
            return _with_nanoseconds(whole, nanoseconds % 1000)
    raise _NoEquivalent(f"Python has no type that holds {value!r}: write it as a str")


# Walking a graph

_ESCAPE = "__Escape__"
_SHARED = "__Shared__"
_REFERENCE = "__Ref__"
_LIVE_REFERENCE = "__RefId__"
_HOLE = "__Hole__"
_TABLE = "__SharedTable__"
_STRUCTURAL_TAGS = {_ESCAPE, _SHARED, _REFERENCE, _LIVE_REFERENCE, _HOLE}
_RESERVED_TAG = re.compile("__[A-Z][A-Za-z0-9]*__")

_SURROGATE = re.compile("[\ud800-\udfff]")

_MAX_SAFE_INTEGER = 2**53 - 1
_MAX_ARRAY_LENGTH = 2**32 - 1

_CYCLE_THROUGH_DECODE = "A codec with decode cannot rebuild a cycle: use register_class without decode"

_Steps = tuple[str | int, ...]
_Task = Generator[tuple[_Steps, "_Task"], Any, Any]


# The methods named `fast_` use plain recursion, which is several times as fast as tasks, for this many levels. They
# hand any value that they do not know to the general code. 0 turns off every fast path, for the tests.
_FAST_LEVELS = 24


class _TailCall:
    """A task returns this to have another take its place, which frees its frame. Frames are most of a walk's memory."""

    __slots__ = ("task",)

    def __init__(self, task: _Task) -> None:
        self.task = task


def _run(task: _Task) -> Any:
    """Run recursive code without the call stack, so that a value may be of any depth.

    In place of a recursive call, a task yields the keys that lead to a child and the task for that child. It is
    then sent the result.
    """
    tasks = [task]
    path: list[_Steps] = [()]
    result = None
    while tasks:
        try:
            steps, task = tasks[-1].send(result)
        except StopIteration as finished:
            result = finished.value
            if type(result) is _TailCall:
                tasks[-1], result = result.task, None
            else:
                del tasks[-1], path[-1]
        except _Error as error:
            error.path[:0] = [key for steps in path for key in steps]
            raise
        else:
            tasks.append(task)
            path.append(steps)
            result = None
    return result


class _Cycles:
    """Tells which values of a depth-first walk are in a cycle: Tarjan's algorithm for strongly connected components."""

    def __init__(self) -> None:
        # The values that are unfinished, or in a cycle with one that is, numbered in the order of the walk.
        self.unsettled: dict[Hashable, int] = {}
        # For each unfinished value, the lowest of those numbers that it leads to.
        self.lowest = [math.inf]

    def enter(self, key: Hashable) -> None:
        self.unsettled[key] = len(self.unsettled)
        self.lowest.append(math.inf)

    def refer(self, key: Hashable) -> None:
        self.lowest[-1] = min(self.lowest[-1], self.unsettled.get(key, math.inf))

    def leave(self, key: Hashable) -> bool:
        """Return whether the value is in a cycle."""
        number, lowest = self.unsettled[key], self.lowest.pop()
        if lowest < number:
            self.lowest[-1] = min(self.lowest[-1], lowest)
        else:
            while len(self.unsettled) > number:
                self.unsettled.popitem()
        return lowest <= number


# Writing

# A value this deep moves to the table. Each takes up to five levels of text, and `json.dumps` recurses.
_MAX_DEPTH = 100
# Stops a codec or `default` that makes new objects without end.
_MAX_CONVERSIONS = 2**18
# The same for a `default` whose result needs `default` at once. No deep value explains that, so it can stop sooner.
_MAX_REPLACEMENTS = 1000
_MAX_SINGLE_HOLES = 100
_CONTAINERS = (dict, list, tuple, set, frozenset, SparseArray, Tagged)
_FAST_TYPES = {dict, list, tuple, set, datetime, Decimal, UUID}

# A value, and the holder and key of its node in the tree. It keeps the value alive, so that no other gets its `id()`.
_Place = tuple[Any, Any, str | int]


class _Writer:
    """Turns a value into a tree of plain JSON data."""

    def __init__(self, coder: Coder, options: _Options) -> None:
        self.coder = coder
        self.options = options
        self.cycles = _Cycles() if coder._refuses_cycles else None
        self.fast_levels = _FAST_LEVELS
        self.has_codecs = bool(coder._by_tag)
        self.fast_types = _FAST_TYPES | coder._copied
        if not options.default:  # It would be asked for a Timestamp first.
            self.fast_types.add(_imported("pandas", "Timestamp"))
        # These four go by the `id()` of a value.
        self.places: dict[int, _Place] = {}
        self.shared_ids: dict[int, int] = {}
        self.converting: set[int] = set()
        self.arrays: dict[int, tuple[Any, list[Any]]] = {}
        self.table: list[Any] = [None]
        # A task leaves this as its children set it, so that it can end in a tail call. Loops restore it.
        self.depth = 0

    def document(self, value: Any) -> Any:
        self.table[0] = self.fast_value(value, self.table, 0)
        # Which values are shared is known only now.
        for identity, shared_id in self.shared_ids.items():
            _, holder, key = self.places[identity]
            holder[key] = {_SHARED: [shared_id, holder[key]]}
        if len(self.table) == 1:
            return self.table[0]
        if _TABLE in self.coder._by_tag:
            raise EncodeError(f"A value this deep needs the tag {_TABLE}: rename that codec")
        return {_TABLE: self.table}

    def fast_value(self, value: Any, holder: Any, key: str | int) -> Any:
        """The fast path of `value`."""
        kind, identity, places = type(value), id(value), self.places
        if identity in places:
            return self.reference(identity)
        if kind not in self.fast_types or not self.fast_levels:
            return self.run(self.value(value, holder, key))
        place = (value, holder, key)
        if self.has_codecs and (codec := self.coder._codec_for(value, None)):
            if codec.cls and not (codec.flat or codec.encode) and _are_plain_strings(fields := _payload(codec, value)):
                return {codec.tag: self.fast_container(place, fields)}
            return self.run(self.container(place, codec))
        if kind is dict:
            if not _are_plain_strings(value):
                return self.run(self.container(place, None))
            return self.fast_container(place, value.copy())
        if kind is list or kind is tuple:
            return self.fast_container(place, list(value))
        if kind is set:
            if not (_are_plain_strings(value) or _are_safe_integers(value)):
                return self.run(self.container(place, None))
            places[identity] = place
            return {"__Set__": sorted(value)}
        if kind is UUID:
            return str(value)
        try:
            if kind is Decimal:
                node = _encode_decimal(value)
            elif kind is datetime:
                node = _encode_time(value, self.options)
            else:  # A Timestamp of pandas.
                return _encode_time(value.to_pydatetime(warn=False), self.options, value.nanosecond)
        except (_NoEquivalent, ValueError):
            return self.run(self.scalar(place))
        places[identity] = place
        return node

    def fast_container(self, place: _Place, node: Any) -> Any:
        """The fast path of `container`. `node` is a new list or dict with the contents."""
        value, cycles = place[0], None
        if type(value) is not tuple:
            self.places[id(value)] = place
            if cycles := self.cycles:
                cycles.enter(id(value))
        self.depth += 1
        self.fast_children(node)
        self.depth -= 1
        if cycles:
            cycles.leave(id(value))
        return self.escaped(node) if (len(node) == 1 or self.has_codecs) and type(node) is dict else node

    def fast_children(self, node: Any) -> None:
        """The fast path of `children`, with `is_plain` inlined."""
        levels = self.fast_levels
        self.fast_levels = levels - 1 if self.depth < _MAX_DEPTH else 0
        try:
            for key, child in node.items() if type(node) is dict else enumerate(node):
                kind = type(child)
                if kind is str:
                    continue
                if kind is int:
                    if abs(child) <= _MAX_SAFE_INTEGER:
                        continue
                elif kind is float:
                    if math.isfinite(child) and not (self.options.exact and child.is_integer()):
                        continue
                elif kind is bool or child is None:
                    continue
                node[key] = self.fast_value(child, node, key)
        except EncodeError as error:
            error.path.insert(0, key)
            raise
        self.fast_levels = levels

    def run(self, task: _Task) -> Any:
        """Call the general code from a fast path."""
        depth = self.depth
        node = _run(task)
        self.depth = depth
        return node

    def is_plain(self, value: Any) -> bool:
        """Whether a value goes into the tree as it is."""
        kind = type(value)
        if kind is float:
            return math.isfinite(value) and not (self.options.exact and value.is_integer())
        return kind is str or kind is bool or value is None or (kind is int and abs(value) <= _MAX_SAFE_INTEGER)

    def value(self, value: Any, holder: Any, key: str | int, owner: _Codec | None = None, replaced: int = 0) -> _Task:
        """The node for a value, which the caller puts at `holder[key]`. `default` has replaced it `replaced` times."""
        yield from ()  # Makes this a generator.
        if isinstance(value, Key):
            value = value.value
        if self.is_plain(value):
            return value
        if id(value) in self.places:
            return self.reference(id(value))
        place = (value, holder, key)
        codec = self.coder._codec_for(value, owner)
        if codec or isinstance(value, _CONTAINERS):
            return _TailCall(self.container(place, codec, owner is not None))
        return _TailCall(self.scalar(place, replaced))

    def reference(self, identity: int) -> dict[str, int]:
        if self.cycles:
            self.cycles.refer(identity)
        return {_REFERENCE: self.shared_ids.setdefault(identity, len(self.shared_ids) + 1)}

    def scalar(self, place: _Place, replaced: int = 0) -> _Task:
        """The node for a value that holds no others, or else for its replacement."""
        value, holder, key = place
        try:
            node = _encode_scalar(value, self.options)
        except _NoEquivalent as reason:
            replacement = self.replacement(value, str(reason))
        else:
            if not _is_primitive(node) and _has_identity(value):
                self.places[id(value)] = place
            return node
        if id(value) in self.arrays:
            return _TailCall(self.value(replacement, holder, key))
        self.start_conversion(value, replaced)
        node = yield (), self.value(replacement, holder, key, replaced=replaced + 1)
        self.converting.remove(id(value))
        return node

    def replacement(self, value: Any, reason: str) -> Any:
        """What `default` makes of a value that JavaScript lacks. If it declines, the built-in conversion, if any."""
        if id(value) in self.arrays:
            return self.arrays[id(value)][1]
        default, convert = self.options.default, _converter(value)
        if default and not convert and not isinstance(value, _WithNanoseconds):
            return default(value)
        if not convert:
            cls = type(value)
            advice = _registration_advice(self.coder, cls)
            raise EncodeError(reason or f"Object of type {cls.__name__} has no codec: {advice}")
        if default:
            with suppress(TypeError):
                if not _is_unchanged(value, result := default(value)):
                    return result
        try:
            result = convert(value)
        except _NoEquivalent as refusal:
            raise EncodeError(str(refusal)) from None
        if type(result) is list:  # An array that occurs twice must give the same list, to be shared.
            self.arrays[id(value)] = value, result
        return result

    def start_conversion(self, value: Any, replaced: int = 0) -> None:
        """Note that a codec or `default` converts a value, until the node for the result is complete."""
        if id(value) in self.converting:
            name = type(value).__name__
            raise EncodeError(f"What default returns for this {name} leads back to it: convert it, or raise")
        if len(self.converting) == _MAX_CONVERSIONS or replaced == _MAX_REPLACEMENTS:
            raise EncodeError("A codec or default seems to make new objects without end")
        self.converting.add(id(value))

    def container(self, place: _Place, codec: _Codec | None, is_payload: bool = False) -> _Task:
        value, depth = place[0], self.depth
        # A class that copies its fields refuses a reference in their place.
        is_moved = depth >= _MAX_DEPTH and (codec.has_identity if codec else not is_payload)
        self.depth = 1 if is_moved else depth + 1
        cycles = None
        if codec.has_identity if codec else _has_identity(value):
            self.places[id(value)] = place
            if cycles := self.cycles:
                cycles.enter(id(value))
        task = self.with_codec(value, codec) if codec else self.contents(value)
        is_converted = codec and codec.encode
        if not (is_converted or cycles or is_moved):
            return _TailCall(task)
        if is_converted:
            self.start_conversion(value)
        node = yield (), task
        if is_converted:
            self.converting.remove(id(value))
        if cycles and cycles.leave(id(value)) and codec and codec.decode:
            raise EncodeError(_CYCLE_THROUGH_DECODE)
        return self.move_to_table(value, node) if is_moved else node

    def move_to_table(self, value: Any, node: Any) -> dict[str, int]:
        # A value without identity gets one for each occurrence.
        owner = value if id(value) in self.places else node
        self.places[id(owner)] = (owner, self.table, len(self.table))
        self.table.append(node)
        return self.reference(id(owner))

    def contents(self, value: Any) -> _Task:
        if isinstance(value, list | tuple):
            return self.children(list(value))
        if isinstance(value, dict):
            return self.members(value) if self.coder._is_object(value) else self.map(value)
        if isinstance(value, SparseArray):
            return self.sparse_array(value)
        return self.tagged(value) if isinstance(value, Tagged) else self.set(value)

    def children(self, node: Any, *, may_escape: bool = False, tag: str | None = None) -> _Task:
        """Replace the values in a new list or dict by their nodes. Then escape it, and wrap it in a tag, if asked."""
        if self.fast_levels:
            self.fast_children(node)
        else:
            depth = self.depth
            for key in node if type(node) is dict else range(len(node)):
                if not self.is_plain(node[key]):
                    node[key] = yield (key,), self.value(node[key], node, key)
                    self.depth = depth
        node = self.escaped(node) if may_escape else node
        return {tag: node} if tag else node

    def members(self, members: dict[str, Any], tag: str | None = None) -> _Task:
        node = dict(members.items())
        if not "".join(node).isascii():
            self.check_keys(node)
        return self.children(node, may_escape=True, tag=tag)

    def escaped(self, node: dict[str, Any]) -> dict[str, Any]:
        return {_ESCAPE: node} if self.coder._wrapping_tag(node) or self.coder._flat_tags(node) else node

    def set(self, elements: Iterable[Any]) -> _Task:
        node = list(elements)
        # The order of a set differs from run to run, and the text should not.
        if {type(element) for element in node} in ({str}, {int}):
            node.sort()
        yield (), self.children(node)
        self.check_keys(node)
        return {"__Set__": node}

    def map(self, members: dict[Any, Any]) -> _Task:
        pairs = [list(pair) for pair in members.items()]
        for index, pair in enumerate(pairs):
            yield (index,), self.children(pair)
        self.check_keys(key for key, _ in pairs)
        return {"__Map__": pairs}

    def check_keys(self, nodes: Iterable[Any]) -> None:
        """Refuse keys that JavaScript would merge or change, such as two NaNs, or a UUID and its text."""
        seen: set[Hashable] = set()
        for node in filter(_is_primitive, nodes):
            if node == 0 and math.copysign(1, node) < 0:
                raise EncodeError("A Set or Map turns the key -0.0 into 0: use 0.0, or a list")
            key = _primitive_key(node)
            if key in seen:
                raise EncodeError(f"Two keys would both be {json.dumps(node)} in JavaScript: use a list")
            seen.add(key)

    def sparse_array(self, sparse: SparseArray) -> _Task:
        if not 0 <= sparse.length <= _MAX_ARRAY_LENGTH or not all(0 <= i < sparse.length for i in sparse.elements):
            raise EncodeError("A SparseArray needs indexes below its length, and that below 2**32")
        node: list[Any] = []
        end, depth = 0, self.depth
        for index, element in sorted(sparse.elements.items()):
            node += [*_holes(index - end), None]
            node[-1] = yield (index,), self.value(element, node, len(node) - 1)
            end, self.depth = index + 1, depth
        node += _holes(sparse.length - end)
        return node

    def tagged(self, value: Tagged) -> _Task:
        if value.tag in _STRUCTURAL_TAGS or value.tag == _TABLE:
            raise EncodeError(f"The tag {value.tag} belongs to the format")
        node = {value.tag: value.payload}
        if isinstance(value.payload, list | dict):  # It is copied, since a built-in tag's payload is never shared.
            node[value.tag] = yield (), self.contents(value.payload)
        else:
            node[value.tag] = yield (), self.value(value.payload, node, value.tag)
        return node

    def with_codec(self, value: Any, codec: _Codec) -> _Task:
        payload = _payload(codec, value)
        is_fields = type(payload) is dict and self.coder._is_object(payload)
        node: dict[str, Any] = {codec.tag: True}
        if codec.flat and payload is True:
            raise EncodeError(f"Flat codec {codec.tag} cannot have the payload True")
        if codec.flat and is_fields and self.coder._by_tag.keys().isdisjoint(payload):
            return _TailCall(self.children(node | payload))
        if codec.cls and is_fields:
            return _TailCall(self.members(payload, codec.tag))
        node[codec.tag] = yield (), self.value(payload, node, codec.tag, codec)
        return node


def _payload(codec: _Codec, value: Any) -> Any:
    return (codec.encode or (_get_model_fields if codec.is_model else _get_fields))(value)


def _are_plain_strings(keys: Iterable[Any]) -> bool:
    """Whether keys need no tag and no `check_keys`. Only strings with surrogates can be merged by JavaScript."""
    for key in keys:  # noqa: SIM110, since `all` takes twice as long.
        if type(key) is not str or (not key.isascii() and _SURROGATE.search(key)):
            return False
    return True


def _are_safe_integers(elements: Iterable[Any]) -> bool:
    return all(type(element) is int and abs(element) <= _MAX_SAFE_INTEGER for element in elements)


def _is_unchanged(value: Any, result: Any) -> bool:
    """A `default` for datetimes returns a new object, of the same subclass, even if it has nothing to change."""
    return result is value or (isinstance(value, date) and type(result) is type(value) and repr(result) == repr(value))


def _has_identity(value: Any) -> bool:
    """CPython shares constants and the shortest bytes on its own, so it means nothing that two are one object."""
    return len(value) > 1 if type(value) is bytes else not isinstance(value, float | tuple | frozenset)


def _is_primitive(node: Any) -> bool:
    """Whether JavaScript reads a node as a primitive, which it compares by value."""
    if isinstance(node, dict):
        return len(node) == 1 and next(iter(node)) in ("__BigInt__", "__Number__", "__Undefined__")
    return not isinstance(node, list)


def _primitive_key(node: Any) -> Hashable:
    """What is equal for two nodes if their primitives are."""
    if isinstance(node, str):
        return node.encode("utf-16-le", "surrogatepass")
    return repr(node) if isinstance(node, bool | dict) else node


def _holes(count: int) -> list[dict[str, int | None]]:
    return [{_HOLE: count}] if count > _MAX_SINGLE_HOLES else [{_HOLE: None}] * count


# Reading

# Hashing a tuple recurses, so only this many levels of a key are made hashable.
_MAX_KEY_DEPTH = 32
_NESTED = frozenset({dict, list, set})
_ERRORS = ("", "Eval", "Range", "Reference", "Syntax", "Type", "URI", "Aggregate")
_TAGS_WITH_FIELDS = {"__RegExp__", "__DOMException__", *(f"__{name}Error__" for name in _ERRORS)}


class _Declined(Exception):
    """A text needs the general reader."""


def _plain_instance(codecs: dict[str, _Codec], node: dict[str, Any]) -> Any:
    """The value of `{"Class": fields}`, if it can be made, and dropped again, without running code of the user's."""
    if len(node) != 1:
        raise _Declined
    [(tag, fields)] = node.items()
    codec = codecs[tag]
    if not codec.cls or codec.is_model or codec.flat or type(fields) is not dict or hasattr(codec.cls, "__del__"):
        raise _Declined
    instance: object = object.__new__(codec.cls)
    _set_fields(instance, fields)
    return instance


def _tree_hook(codecs: dict[str, _Codec]) -> Callable[[dict[str, Any]], Any]:
    """An `object_hook` with which `json` alone reads a tree. It sees children before parents."""
    user_tags = codecs.keys()

    def hook(node: dict[str, Any]) -> Any:
        if codecs and not user_tags.isdisjoint(node.keys()):
            return _plain_instance(codecs, node)
        if len(node) != 1:
            return node
        [(tag, payload)] = node.items()
        if tag in _DECODERS and (type(payload) is str or (payload is None and tag == "__Undefined__")):
            return _DECODERS[tag](payload)
        if tag == "__Set__" and (elements := _simple_set(payload)) is not None:
            return elements
        if tag == "__Map__" and _are_pairs(payload) and _simple_set([key for key, _ in payload]) is not None:
            return Map(payload)
        if _RESERVED_TAG.fullmatch(tag):
            raise _Declined
        return node

    return hook


class _Reader:
    """Turns a tree of plain JSON data into its value, and leaves the tree as it is.

    Two parameters recur. `shared_id` is the id that a node is defined under, if any. `freeze` is positive inside a
    set element or a Map's key, where an array becomes a tuple, and a Set a frozenset.
    """

    def __init__(self, coder: Coder, tree: Any) -> None:
        self.coder = coder
        self.tree = tree
        self.cycles = _Cycles()
        self.fast_levels = _FAST_LEVELS
        self.definitions: dict[int, list[Any]] = {}
        self.values: dict[int, Any] = {}
        # Sets and Maps in a cycle are filled once it is complete, since a key's hash may depend on its fields.
        self.postponed: list[Callable[[], None]] = []
        # Models in a cycle are validated after that, since validation copies their lists, sets and dicts.
        self.unvalidated: list[Callable[[], None]] = []

    def document(self) -> Any:
        if self.tag_of(self.tree) != _TABLE or _TABLE in self.coder._by_tag:
            return self.fast_value(self.tree)
        entries = self.tree[_TABLE]
        if not isinstance(entries, list) or not entries:
            raise self.invalid(_TABLE, "expected an array that starts with the value")
        values = [_run(self.value(entry)) for entry in entries]
        return values[0]

    def invalid(self, tag: str, reason: object) -> DecodeError:
        return DecodeError(f"Invalid {tag} ({reason})")

    def tag_of(self, node: Any) -> str | None:
        return self.coder._wrapping_tag(node) if isinstance(node, dict) else None

    def keep(self, shared_id: int | None, value: _T) -> _T:
        """Record a shared value as soon as it exists, so that its parts can refer to it."""
        if shared_id is not None:
            self.values[shared_id] = value
        return value

    def fast_value(self, node: Any) -> Any:
        """The fast path of `value`."""
        if self.fast_levels and type(node) is dict and self.coder._by_tag.keys().isdisjoint(node.keys()):
            if len(node) != 1:
                return self.fast_children(node.copy(), node.items())
            [(tag, payload)] = node.items()
            if tag in _DECODERS:
                return self.scalar(tag, payload)
            if tag == "__Set__" and (elements := _simple_set(payload)) is not None:
                return elements
            if tag == _REFERENCE and type(payload) is int and payload in self.values:
                self.cycles.refer(payload)
                return self.values[payload]
        elif self.fast_levels and type(node) is list and not any(map(_is_hole, node)):
            return self.fast_children(node.copy(), enumerate(node))
        return _run(self.value(node))

    def fast_children(self, target: Any, children: Iterable[tuple[Any, Any]]) -> Any:
        """Replace the nodes in the copy of a list or dict by their values."""
        self.fast_levels -= 1
        try:
            for key, child in children:
                if type(child) in _NESTED:
                    target[key] = self.fast_value(child)
        except DecodeError as error:
            error.path.insert(0, key)
            raise
        self.fast_levels += 1
        return target

    def value(self, node: Any, shared_id: int | None = None, freeze: int = 0) -> _Task:
        yield from ()  # Makes this a generator.
        if isinstance(node, list):
            return _TailCall(self.array(node, shared_id, freeze))
        if not isinstance(node, dict):
            return node
        tag = self.tag_of(node)
        match self.coder._flat_tags(node):
            case [first, second, *_]:
                raise DecodeError(f"An object has two tags, {first} and {second},")
            case [flat] if tag is None or self.coder._by_tag[flat].flat:
                fields = {key: member for key, member in node.items() if key != flat}
                return _TailCall(self.with_codec(self.coder._by_tag[flat], {_ESCAPE: fields}, shared_id))
        if tag is None:
            return _TailCall(self.members(node, shared_id))
        if tag in self.coder._by_tag:
            return _TailCall(self.with_codec(self.coder._by_tag[tag], node[tag], shared_id))
        if tag in _DECODERS:
            return self.scalar(tag, node[tag])
        return _TailCall(self.built_in(tag, node[tag], shared_id, freeze))

    def scalar(self, tag: str, payload: Any) -> Any:
        try:
            _expect(isinstance(payload, str) or (payload is None and tag in ("__Date__", "__Undefined__")), "a string")
            return _DECODERS[tag](payload)
        except _NoEquivalent:
            return Tagged(tag, payload)
        except ValueError as error:
            raise self.invalid(tag, error) from None

    def built_in(self, tag: str, payload: Any, shared_id: int | None, freeze: int) -> _Task:
        match tag, payload:
            case "__Ref__", _:
                return self.shared(self.find(payload))
            case "__Shared__", _:
                return self.shared(self.define(payload))
            case "__Escape__", dict():
                return self.members(payload, shared_id)
            case "__Set__", list():
                return self.set(payload, shared_id, freeze)
            case "__Map__", _ if _are_pairs(payload):
                return self.map(payload, shared_id)
            case (("__Escape__" | "__Set__" | "__Map__"), _):
                expected = {_ESCAPE: "an object", "__Set__": "an array", "__Map__": "an array of [key, value] pairs"}
                raise self.invalid(tag, f"expected {expected[tag]}")
            case (("__Hole__" | "__SharedTable__"), _):
                raise self.invalid(tag, "it cannot stand here")
            case "__RefId__", _:
                msg = "A live reference means nothing outside its process: register a codec for that object"
                raise DecodeError(msg)
            case _ if tag in _TAGS_WITH_FIELDS:
                return self.tagged(tag, payload, shared_id)
        raise DecodeError(f"Unknown tag {tag}: register a codec for it")

    def array(self, node: list[Any], shared_id: int | None, freeze: int) -> _Task:
        nested = [index for index, child in enumerate(node) if isinstance(child, list | dict)]
        if any(_is_hole(node[index]) for index in nested):
            return (yield from self.sparse_array(node, shared_id))
        elements = self.keep(shared_id, node.copy())
        if self.fast_levels and not freeze:
            return self.fast_children(elements, enumerate(node))
        for index in nested:
            elements[index] = yield (index,), self.value(node[index], freeze=max(freeze - 1, 0))
        return tuple(elements) if freeze else elements

    def sparse_array(self, node: list[Any], shared_id: int | None) -> _Task:
        sparse = self.keep(shared_id, SparseArray(0, {}))
        for child in node:
            if _is_hole(child):
                count = 1 if child[_HOLE] is None else child[_HOLE]
                if type(count) is not int or count < 1:
                    raise self.invalid(_HOLE, "expected null or a count")
                sparse.length += count
            else:
                sparse.elements[sparse.length] = yield (sparse.length,), self.value(child)
                sparse.length += 1
        if sparse.length > _MAX_ARRAY_LENGTH:
            raise DecodeError("An array has too many holes")
        return sparse

    def members(self, node: dict[str, Any], shared_id: int | None = None) -> _Task:
        members = self.keep(shared_id, node.copy())
        if self.fast_levels:
            return self.fast_children(members, node.items())
        for key in node:
            if type(node[key]) in _NESTED:
                members[key] = yield (key,), self.value(node[key])
        return members

    def set(self, nodes: list[Any], shared_id: int | None, freeze: int) -> _Task:
        result: set[Any] = self.keep(shared_id, set())
        elements = []
        self.cycles.enter(visit := object())
        for index, node in enumerate(nodes):
            elements.append((yield (index,), self.value(node, freeze=_MAX_KEY_DEPTH)))
        if self.cycles.leave(visit):
            self.postponed.append(partial(_fill_set, result, elements))
            return result
        _fill_set(result, elements)
        return frozenset(result) if freeze else result

    def map(self, nodes: list[list[Any]], shared_id: int | None) -> _Task:
        result = self.keep(shared_id, Map())
        pairs = []
        self.cycles.enter(visit := object())
        for index, (key_node, value_node) in enumerate(nodes):
            key = yield (index, 0), self.value(key_node, freeze=_MAX_KEY_DEPTH)
            pairs.append((key, (yield (index, 1), self.value(value_node))))
        if self.cycles.leave(visit):
            self.postponed.append(partial(_fill_map, result, pairs))
        else:
            _fill_map(result, pairs)
        return result

    def fields(self, tag: str, payload: Any) -> dict[str, Any]:
        """A payload that must be an object of its own. Were it shared, a short text could have it copied many times."""
        tag_of_payload = self.tag_of(payload)
        if tag_of_payload == _ESCAPE:
            tag, payload = _ESCAPE, payload[_ESCAPE]
        elif tag_of_payload or (isinstance(payload, dict) and self.coder._flat_tags(payload)):
            payload = None
        if not isinstance(payload, dict):
            raise self.invalid(tag, "expected an object")
        return payload

    def tagged(self, tag: str, payload: Any, shared_id: int | None) -> _Task:
        result = self.keep(shared_id, Tagged(tag, None))
        result.payload = yield (), self.members(self.fields(tag, payload))
        return result

    def with_codec(self, codec: _Codec, node: Any, shared_id: int | None) -> _Task:
        if not codec.cls:
            return self.decoded(codec, node)
        instance: object = self.keep(shared_id, object.__new__(codec.cls))
        return (self.model if codec.is_model else self.instance)(codec, instance, self.fields(codec.tag, node))

    def instance(self, codec: _Codec, instance: object, node: dict[str, Any]) -> _Task:
        """Calling `members` would hold another frame and a dict for each link of a chain."""
        if self.fast_levels:
            fields = self.fast_children(node.copy(), node.items())
        else:
            nested = []
            for key in node:
                if type(node[key]) in _NESTED:
                    nested.append((key, (yield (key,), self.value(node[key]))))
            fields = node | dict(nested)
        self.call(codec, _set_fields, instance, fields)
        return instance

    def model(self, codec: _Codec, model: object, node: dict[str, Any]) -> _Task:
        self.cycles.enter(visit := object())
        fields = yield (), self.members(node)
        if self.cycles.leave(visit):
            vars(model).update(fields)  # For its hash, and for the validators of the others in the cycle.
            self.unvalidated.append(partial(self.call, codec, _validate_model, model, fields))
        else:
            self.call(codec, _validate_model, model, fields)
        return model

    def decoded(self, codec: _Codec, node: Any) -> _Task:
        if not codec.decode:
            raise DecodeError(f"Codec {codec.tag} has no decode")
        self.cycles.enter(visit := object())
        payload = yield (), self.value(node)
        if self.cycles.leave(visit):
            raise DecodeError(_CYCLE_THROUGH_DECODE)
        return self.call(codec, codec.decode, payload)

    def call(self, codec: _Codec, function: Callable[..., Any], *arguments: Any) -> Any:
        try:
            return function(*arguments)
        except Exception as error:
            raise self.invalid(codec.tag, error) from error

    def shared(self, shared_id: int) -> _Task:
        """The value that has an id. It is decoded when first needed, so the order of the text does not matter."""
        if shared_id in self.values:
            self.cycles.refer(shared_id)
            return self.values[shared_id]
        if shared_id in self.cycles.unsettled:
            raise DecodeError(_CYCLE_THROUGH_DECODE)
        starts = len(self.postponed), len(self.unvalidated)
        self.cycles.enter(shared_id)
        value = yield (), self.value(self.definitions[shared_id][1], shared_id)
        self.cycles.leave(shared_id)
        if shared_id not in self.cycles.unsettled:
            _call_from(starts[0], self.postponed)
            _call_from(starts[1], self.unvalidated)
        return self.keep(shared_id, value)

    def define(self, payload: Any) -> int:
        match payload:
            case [int(shared_id), _] if self.definitions.setdefault(shared_id, payload) is payload:
                return shared_id
        raise self.invalid(_SHARED, "expected an id of its own and a value")

    def find(self, shared_id: Any) -> int:
        if type(shared_id) is int and shared_id not in self.definitions:
            self.define_all()
        if type(shared_id) is not int or shared_id not in self.definitions:
            raise DecodeError("A reference leads nowhere")
        return shared_id

    def define_all(self) -> None:
        """Search the whole tree, which is needed only if a reference comes before its definition."""
        pending = [self.tree]
        while pending:
            node = pending.pop()
            tag = self.tag_of(node)
            if tag == _SHARED:
                self.define(node[tag])
            elif tag == _ESCAPE:
                node = node[tag]
            if isinstance(node, list | dict):
                pending += node.values() if isinstance(node, dict) else node


def _call_from(start: int, actions: list[Callable[[], None]]) -> None:
    for action in actions[start:]:
        action()
    del actions[start:]


def _is_hole(node: Any) -> bool:
    return type(node) is dict and _HOLE in node and len(node) == 1


def _are_pairs(node: Any) -> bool:
    return type(node) is list and all(type(pair) is list and len(pair) == 2 for pair in node)


def _simple_set(node: Any) -> set[Any] | None:
    """The set of the elements of a list, unless one of them needs to be frozen, or wrapped in a Key."""
    if type(node) is not list or not _NESTED.isdisjoint(map(type, node)):
        return None
    elements = set(node)
    return elements if len(elements) == len(node) else None


def _new_key(key: Any, known: set[Any] | Map) -> Any:
    """The key itself if Python can tell it from the known ones, and otherwise a Key."""
    try:
        hash(key)  # `in` would take a set for a frozenset.
        return Key(key) if key in known else key
    except (TypeError, RecursionError):
        return Key(key)


def _fill_set(target: set[Any], elements: list[Any]) -> None:
    for element in elements:
        target.add(_new_key(element, target))


def _fill_map(target: Map, pairs: list[tuple[Any, Any]]) -> None:
    for key, value in pairs:
        target[_new_key(key, target)] = value


def _parse_deep(text: str) -> Any:
    """`json.loads` for a text that is too deep for it. It still reads the scalars."""
    read_scalar = json.JSONDecoder().raw_decode
    spaces = re.compile("[ \t\n\r]*")
    pos = 0

    def take(*tokens: str) -> str:
        nonlocal pos
        pos = match.end() if (match := spaces.match(text, pos)) else pos
        token = text[pos : pos + 1]
        if token not in tokens:
            return ""
        pos += 1
        return token

    def expect(*tokens: str) -> str:
        if token := take(*tokens):
            return token
        raise json.JSONDecodeError(f"Expecting {' or '.join(map(repr, tokens))}", text, pos)

    def value() -> _Task:
        nonlocal pos
        opener = take("[", "{")
        if not opener:
            scalar, pos = read_scalar(text, pos)
            return scalar
        closer = "]" if opener == "[" else "}"
        children: list[Any] = []
        token = take(closer)
        while token != closer:
            if opener == "[":
                children.append((yield (), value()))
            else:
                expect('"')
                key, pos = read_scalar(text, pos - 1)
                expect(":")
                children.append((key, (yield (), value())))
            token = expect(",", closer)
        return children if opener == "[" else dict(children)

    tree = _run(value())
    take()
    if pos < len(text):
        raise json.JSONDecodeError("Extra data", text, pos)
    return tree


# Numbers and bytes

_JSON_NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d+)?(?P<exponent>[eE][+-]?\d+)?", re.ASCII)
_NON_FINITE = ("NaN", "Infinity", "-Infinity")
_TYPECODES = {
    "__Int8Array__": "b",
    "__Int16Array__": "h",
    "__Uint16Array__": "H",
    "__Int32Array__": "i",
    "__Uint32Array__": "I",
    "__BigInt64Array__": "q",
    "__BigUint64Array__": "Q",
    "__Float32Array__": "f",
    "__Float64Array__": "d",
}


def _encode_scalar(value: Any, options: _Options) -> Any:
    """The node for a built-in value that holds no others. As in `json`, a subclass of str, int or float is its base."""
    match value:
        case _Undefined():
            return {"__Undefined__": None}
        case URL():
            return {"__URL__": value}
        case str():
            return value
        case UUID():
            return str(value)
        case int():
            return _encode_int(value)
        case float():
            return _encode_float(float(value), options.exact)
        case Decimal():
            return _encode_decimal(value)
        case Buffer():
            return {"__Buffer__": _to_base64(value)}
        case ArrayBuffer():
            return {"__ArrayBuffer__": _to_base64(value)}
        case bytes() | bytearray() | memoryview(format="B") | array(typecode="B"):
            return {"__Uint8Array__": _to_base64(bytes(value))}
        case array() if tag := _typed_array_tag(value):
            return {tag: _to_base64(_little_endian(value).tobytes())}
        case _WithNanoseconds():
            return _encode_time(value.value, options, value.nanoseconds)
    # A subclass may hold more, so `default` is asked first.
    if type(value) in (datetime, date, time, timedelta):
        return _encode_time(value, options)
    raise _NoEquivalent


def _encode_int(value: int) -> Any:
    if abs(value) <= _MAX_SAFE_INTEGER and not isinstance(value, BigInt):
        return int(value)
    try:
        return {"__BigInt__": str(int(value))}
    except ValueError:
        advice = "call sys.set_int_max_str_digits, and give the reader maxIntDigits"
        raise _NoEquivalent(f"An int has too many digits: {advice}") from None


def _decode_bigint(text: str) -> int:
    _expect(re.fullmatch("0|-?[1-9][0-9]*", text), "an integer")
    value = int(text)
    return BigInt(value) if abs(value) <= _MAX_SAFE_INTEGER else value


def _encode_float(value: float, exact: bool) -> Any:
    if not math.isfinite(value):
        return {"__Number__": json.dumps(value)}
    is_like_int = value.is_integer() and abs(value) <= _MAX_SAFE_INTEGER
    return {"__Float__": repr(value)} if exact and is_like_int else value


def _decode_number(text: str) -> float:
    _expect(text in (*_NON_FINITE, "-0"), '"NaN", "Infinity", "-Infinity" or "-0"')
    return float(text)


def _decode_float(text: str) -> float:
    _expect(text in _NON_FINITE or _JSON_NUMBER.fullmatch(text), "a number")
    return float(text)


def _encode_decimal(value: Decimal) -> dict[str, str]:
    if not value.is_finite():
        raise _NoEquivalent(f"A RawNumber cannot be {value}: use a float")
    return {"__RawNumber__": str(value)}


def _decode_decimal(text: str) -> Decimal:
    match = _JSON_NUMBER.fullmatch(text)
    if match and not match["exponent"]:
        return Decimal(text)
    _expect(match, "a number")
    # For an exponent that is too large, the thread's context decides between an exception and NaN.
    with suppress(InvalidOperation):
        if (value := Decimal(text)).is_finite():
            return value
    raise _NoEquivalent


def _to_base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _from_base64(text: str) -> bytes:
    _expect(len(text) % 4 == 0 and re.fullmatch("[A-Za-z0-9+/]*={0,2}", text), "base64")
    return base64.b64decode(text)


def _little_endian(numbers: array[Any]) -> array[Any]:
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers


def _typed_array_tag(numbers: array[Any]) -> str | None:
    # The size of a C long depends on the platform.
    longs = {"l": "q", "L": "Q"} if numbers.itemsize == 8 else {"l": "i", "L": "I"}
    typecode = longs.get(numbers.typecode, numbers.typecode)
    return next((tag for tag, known in _TYPECODES.items() if known == typecode), None)


def _decode_typed_array(typecode: str, text: str) -> array[Any]:
    return _little_endian(array(typecode, _from_base64(text)))


# Dates and times

_DATE_TIME = re.compile(
    r"(?P<date>(\d{4}|[+-]\d{6})-\d\d-\d\d)"
    r"(T(?P<time>\d\d:\d\d(:\d\d(?P<fraction>\.\d{1,9})?)?)(?P<offset>Z|[+-]\d\d:\d\d(:\d\d)?)?)?",
    re.ASCII,
)
_AS_WRITTEN = re.compile(r"(?!0000)\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", re.ASCII)
_DURATION = re.compile(r"(-?)P(?!$)(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(\.\d{1,9})?S)?)?", re.ASCII)
_OR_EXACT = "or pass exact=True if the reader has Temporal, which Node 20 lacks"
_time_zones = cache(zoneinfo.available_timezones)


def _in_utc(value: datetime) -> datetime:
    try:
        return value.astimezone(timezone.utc)
    except OverflowError:
        raise _NoEquivalent("In UTC, this datetime is outside the years 1 to 9999: give it that zone") from None


def _encode_time(value: datetime | date | time | timedelta, options: _Options, nanoseconds: int = 0) -> dict[str, str]:
    if not isinstance(value, datetime):
        if not options.exact:
            raise _NoEquivalent(f"A {type(value).__name__} is not a Date: convert it in default, {_OR_EXACT}")
        return _encode_temporal(value, nanoseconds)
    if options.assume_timezone and value.utcoffset() is None:
        value = _localize(value, options.assume_timezone)
    if options.exact and options.truncate_microseconds:
        return _encode_temporal(value.replace(microsecond=value.microsecond // 1000 * 1000), 0)
    if options.exact:
        return _encode_temporal(value, nanoseconds)

    is_naive = value.tzinfo is not timezone.utc and value.utcoffset() is None
    if value.tzinfo is not timezone.utc and not is_naive:
        value = _in_utc(value)
    is_too_precise = not options.truncate_microseconds and (value.microsecond % 1000 or nanoseconds)
    if is_naive:
        both = " and truncate_microseconds=True" if is_too_precise else ""
        advice = f"pass its tzinfo, as in assume_timezone=timezone.utc{both}"
        raise _NoEquivalent(f"A naive datetime is not a Date: {advice}, {_OR_EXACT}")
    if is_too_precise:
        unit = "nanoseconds" if nanoseconds else "microseconds"
        raise _NoEquivalent(f"A Date has no {unit}: pass truncate_microseconds=True, {_OR_EXACT}")
    # `isoformat` is slower, because it formats the offset too.
    return {"__Date__": f"{value.date().isoformat()}T{value.time().isoformat('milliseconds')}Z"}


def _localize(value: datetime, zone: tzinfo) -> datetime:
    # With `replace`, a zone of pytz would have the offset that it had in the 1800s.
    localize: Callable[..., datetime] | None = getattr(zone, "localize", None)
    return localize(value, is_dst=not value.fold) if localize else value.replace(tzinfo=zone)


def _encode_temporal(value: datetime | date | time | timedelta, nanoseconds: int) -> dict[str, str]:
    match value:
        case timedelta():
            return {"__TemporalDuration__": _duration_text(value, nanoseconds)}
        case time(tzinfo=None):
            return {"__TemporalPlainTime__": value.isoformat()}
        case time():
            raise _NoEquivalent("Temporal has no time of day with a zone: combine it with a date, or drop its tzinfo")
        case datetime() if value.utcoffset() is None:
            return {"__TemporalPlainDateTime__": _datetime_text(value, nanoseconds)}
        case datetime() if value.tzinfo is timezone.utc:
            return {"__TemporalInstant__": _datetime_text(value, nanoseconds).replace("+00:00", "Z")}
        case datetime():
            return {"__TemporalZonedDateTime__": _zoned_text(value, nanoseconds)}
    return {"__TemporalPlainDate__": value.isoformat()}


def _datetime_text(value: datetime, nanoseconds: int) -> str:
    if not nanoseconds:
        return value.isoformat()
    text, end = value.isoformat(timespec="microseconds"), len("2026-01-31T12:00:00.000000")
    return f"{text[:end]}{nanoseconds:03}{text[end:]}"


def _zoned_text(value: datetime, nanoseconds: int) -> str:
    if isinstance(value.tzinfo, zoneinfo.ZoneInfo) and value.tzinfo.key:
        # Temporal refuses a time that the clocks skipped, so this names the same instant by one that exists.
        return f"{_datetime_text(_in_utc(value).astimezone(value.tzinfo), nanoseconds)}[{value.tzinfo.key}]"
    text = _datetime_text(value, nanoseconds)
    if text[-6] not in "+-":
        raise _NoEquivalent("Temporal has no offset with seconds: convert this datetime to UTC")
    return f"{text}[{text[-6:]}]"


def _duration_text(value: timedelta, nanoseconds: int) -> str:
    total = value // timedelta.resolution * 1000 + nanoseconds
    seconds, fraction = divmod(abs(total), 10**9)
    minutes, seconds = divmod(seconds, 60)
    hours, minutes = divmod(minutes, 60)
    days, hours = divmod(hours, 24)
    exact_seconds = f"{seconds}.{fraction:09}".rstrip("0").rstrip(".")
    clock = "".join(part for part in (f"{hours}H", f"{minutes}M", f"{exact_seconds}S") if part[:-1] != "0")
    text = (f"{days}D" if days else "") + (f"T{clock}" if clock else "")
    return f"{'-' if total < 0 else ''}P{text or 'T0S'}"


def _microseconds(fraction: str | None) -> int:
    microseconds, nanoseconds = divmod(int((fraction or ".")[1:].ljust(9, "0")), 1000)
    if nanoseconds:
        raise _NoEquivalent
    return microseconds


def _parse_datetime(text: str) -> datetime:
    """Before Python 3.11, `fromisoformat` reads little more than what `isoformat` writes."""
    match = _DATE_TIME.fullmatch(text)
    if not match:
        raise ValueError("expected an ISO 8601 date or time")
    if text.startswith(("+", "-", "0000")):
        raise _NoEquivalent
    clock = (match["time"] or "00:00").partition(".")[0] + (match["offset"] or "").replace("Z", "+00:00")
    return datetime.fromisoformat(f"{match['date']}T{clock}").replace(microsecond=_microseconds(match["fraction"]))


def _decode_instant(text: str | None) -> datetime:
    if text is None:  # An invalid Date.
        raise _NoEquivalent
    if _AS_WRITTEN.fullmatch(text):
        return datetime.fromisoformat(text[:-1] + "+00:00")
    value = _parse_datetime(text if "T" in text else f"{text}T00:00Z")
    if value.tzinfo is None:
        raise ValueError('the offset from UTC is missing: end the time with "Z", or with an offset such as "+01:00"')
    return _in_utc(value)


def _decode_plain(text: str) -> datetime:
    if "[" in text:  # Another calendar.
        raise _NoEquivalent
    value = _parse_datetime(text)
    _expect(value.tzinfo is None, "no offset")
    return value


def _decode_zoned(text: str) -> datetime:
    local, _, name = text.removesuffix("]").partition("[")
    value = _parse_datetime(local)
    offset = value.utcoffset()
    if offset is None or not name:
        raise ValueError("expected an offset and a time zone")
    zone: tzinfo
    if name == local[-6:]:
        zone = timezone(offset, name)
    elif name in _time_zones():  # The data must not choose a file to open or a module to import.
        zone = zoneinfo.ZoneInfo(name)
    else:
        raise _NoEquivalent
    # Temporal writes an offset rounded to minutes, so Monrovia's -00:44:30 of 1971 arrives as -00:45.
    is_rounded = local[-6] in "+-"
    for fold in (0, 1):
        zoned = value.replace(tzinfo=zone, fold=fold)
        actual = zoned.utcoffset() or timedelta()
        if offset == (_round_to_minutes(actual) if is_rounded else actual):
            return zoned
    raise _NoEquivalent


def _round_to_minutes(offset: timedelta) -> timedelta:
    """A half goes away from zero."""
    size = timedelta(minutes=(abs(offset).seconds + 30) // 60)
    return -size if offset.days < 0 else size


def _decode_duration(text: str) -> timedelta:
    match = _DURATION.fullmatch(text)
    if not match:
        _expect(re.match(r"-?P\d+[YMW]", text), "an ISO 8601 duration")
        raise _NoEquivalent
    days, hours, minutes, seconds = (int(count or 0) for count in match.group(2, 3, 4, 5))
    try:
        size = timedelta(days, seconds, _microseconds(match[6]), minutes=minutes, hours=hours)
        return -size if match[1] else size
    except OverflowError:
        raise _NoEquivalent from None


# The built-in tags whose payload is a string or null


def _decode_undefined(payload: str | None) -> _Undefined:
    _expect(payload is None, "null")
    return UNDEFINED


def _no_equivalent(_text: str) -> Any:
    raise _NoEquivalent


_DECODERS: dict[str, Callable[[Any], Any]] = {
    "__Undefined__": _decode_undefined,
    "__Number__": _decode_number,
    "__BigInt__": _decode_bigint,
    "__Float__": _decode_float,
    "__RawNumber__": _decode_decimal,
    "__URL__": URL,
    "__Uint8Array__": _from_base64,
    "__Buffer__": lambda text: Buffer(_from_base64(text)),
    "__ArrayBuffer__": lambda text: ArrayBuffer(_from_base64(text)),
    **{tag: partial(_decode_typed_array, typecode) for tag, typecode in _TYPECODES.items()},
    "__Date__": _decode_instant,
    "__TemporalInstant__": _decode_instant,
    "__TemporalZonedDateTime__": _decode_zoned,
    "__TemporalPlainDateTime__": _decode_plain,
    "__TemporalPlainDate__": lambda text: _decode_plain(text).date(),
    "__TemporalPlainTime__": lambda text: _decode_plain(f"2000-01-01T{text}").time(),
    "__TemporalDuration__": _decode_duration,
    **dict.fromkeys(["__TemporalPlainYearMonth__", "__TemporalPlainMonthDay__", "__URLSearchParams__"], _no_equivalent),
    **dict.fromkeys(["__DataView__", "__Uint8ClampedArray__", "__Float16Array__"], _no_equivalent),
    **dict.fromkeys(["__BoxedString__", "__BoxedNumber__", "__BoxedBoolean__", "__BoxedBigInt__"], _no_equivalent),
}
