"""The Python side of pyjson's Coder: JSON that keeps dates, sets, bytes, classes, shared references and cycles.

>>> dumps({"ids": {7}, "key": b"hi"})
'{"ids": {"__Set__": [7]}, "key": {"__Uint8Array__": "aGk="}}'
>>> loads('{"__Date__": "2026-01-31T12:00:00.000Z"}')
datetime.datetime(2026, 1, 31, 12, 0, tzinfo=datetime.timezone.utc)

This one file needs only the standard library of Python 3.10 or later, so it can be copied into a project.
In the pyjson package, docs/python.md is its manual, and docs/coder-format.md specifies the text.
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
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from decimal import Decimal, InvalidOperation
from functools import cache, partial
from types import BuiltinFunctionType, MemberDescriptorType
from typing import IO, Any, TypeVar
from uuid import UUID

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
    def __init__(self, msg: str, path: list[str | int]) -> None:
        super().__init__(msg, path)
        self.msg = msg
        self.path = path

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


class Coder:
    """Reads and writes the format, with the classes and codecs that are registered on it."""

    def __init__(self) -> None:
        self._by_tag: dict[str, _Codec] = {}
        self._by_class: dict[type, _Codec] = {}
        self._with_test: list[_Codec] = []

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

        Without `encode` and `decode`, attributes are copied, and `__init__` is not run.
        """
        if not (encode and decode) and _has_hidden_state(cls):
            raise TypeError(f"Class {cls.__name__} is more than its attributes: pass encode and decode")
        codec = _Codec(tag or cls.__name__, flat, encode=encode, decode=decode, cls=None if decode else cls)
        self._add(codec)
        self._by_class[cls] = codec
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
        default: Callable[[Any], Any] | None = None,
        indent: int | str | None = None,
        separators: tuple[str, str] | None = None,
        sort_keys: bool = False,
        ensure_ascii: bool = True,
    ) -> str:
        """Return the text of a value, or raise EncodeError.

        `exact` writes whole floats as Float, and dates, times and durations as Temporal values. `default` is asked
        for a replacement of each value that JavaScript lacks. The other options are those of `json.dumps`.
        """
        tree = _Writer(self, exact, default).document(value)
        text = json.dumps(tree, indent=indent, separators=separators, sort_keys=sort_keys, ensure_ascii=ensure_ascii)
        # UTF-8 cannot encode a lone surrogate.
        return text if text.isascii() else re.sub("[\ud800-\udfff]", lambda match: f"\\u{ord(match[0]):x}", text)

    def dump(self, value: Any, fp: IO[str], **options: Any) -> None:
        """Write a value to a text file, with the options of `dumps`. If the value is refused, nothing is written."""
        fp.write(self.dumps(value, **options))

    def loads(self, text: str | bytes | bytearray) -> Any:
        """Return the value of a text, or raise json.JSONDecodeError or DecodeError. Both are a ValueError."""
        if isinstance(text, bytes | bytearray):
            text = text.decode(json.detect_encoding(text))
        text = text.removeprefix("\ufeff")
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

    def _codec_for(self, value: Any, owner: _Codec | None) -> _Codec | None:
        """`owner` is the codec whose payload the value is, which may well pass that codec's test."""
        if type(value) in self._by_class:
            return self._by_class[type(value)]
        for codec in self._with_test:
            if codec is not owner and codec.test and codec.test(value):
                return codec
        return None

    def _wrapping_tag(self, node: dict[str, Any]) -> str | None:
        """The tag of `{"Tag": payload}`."""
        if len(node) != 1:
            return None
        [key] = node
        return key if key in self._by_tag or _RESERVED_TAG.fullmatch(key) else None

    def _flat_tags(self, node: dict[str, Any]) -> list[str]:
        """The tags of `{"Tag": true, "x": 1}`."""
        return [key for key, member in node.items() if member is True and key in self._by_tag]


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
    for name, slot in _slots(instance.__class__).items():
        with suppress(AttributeError):  # The slot is empty.
            fields[name] = slot.__get__(instance)
    return fields


def _set_fields(instance: Any, fields: dict[str, Any]) -> None:
    """Unlike `setattr`, this runs no setter, cannot reach `__class__`, and works on a frozen dataclass."""
    slots = _slots(instance.__class__)
    for name, value in fields.items():
        if name in slots:
            slots[name].__set__(instance, value)
        elif hasattr(instance, "__dict__"):
            vars(instance)[name] = value
        else:
            raise ValueError(f"the class has no slot {name!r}")


# Walking a graph

_ESCAPE = "__Escape__"
_SHARED = "__Shared__"
_REFERENCE = "__Ref__"
_LIVE_REFERENCE = "__RefId__"
_HOLE = "__Hole__"
_TABLE = "__SharedTable__"
_STRUCTURAL_TAGS = {_ESCAPE, _SHARED, _REFERENCE, _LIVE_REFERENCE, _HOLE}
_RESERVED_TAG = re.compile("__[A-Z][A-Za-z0-9]*__")

_MAX_SAFE_INTEGER = 2**53 - 1
_MAX_ARRAY_LENGTH = 2**32 - 1

_CYCLE_THROUGH_DECODE = "A codec with decode cannot rebuild a cycle: use register_class without decode"

_Steps = tuple[str | int, ...]
_Task = Generator[tuple[_Steps, "_Task"], Any, Any]


def _run(task: _Task, stack: list[tuple[_Steps, _Task]]) -> Any:
    """Run recursive code without the call stack, so that a value may be of any depth.

    In place of a recursive call, a task yields the keys that lead to a child and the task for that child. It is
    then sent the result.
    """
    stack.append(((), task))
    result = None
    while stack:
        try:
            stack.append(stack[-1][1].send(result))
            result = None
        except StopIteration as finished:
            stack.pop()
            result = finished.value
    return result


class _Walker:
    def __init__(self, coder: Coder) -> None:
        self.coder = coder
        self.cycles = _Cycles()
        self.stack: list[tuple[_Steps, _Task]] = []

    def path(self) -> list[str | int]:
        return [key for steps, _ in self.stack for key in steps]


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
_MAX_SINGLE_HOLES = 100
_CONTAINERS = (dict, list, tuple, set, frozenset, SparseArray, Tagged)


@dataclass(slots=True, eq=False)
class _Place:
    """Where the node of a value is in the tree. It keeps the value alive, so that no other gets its `id()`."""

    value: Any
    holder: Any
    key: str | int
    shared_id: int = 0


class _Writer(_Walker):
    """Turns a value into a tree of plain JSON data."""

    def __init__(self, coder: Coder, exact: bool, default: Callable[[Any], Any] | None) -> None:
        super().__init__(coder)
        self.exact = exact
        self.default = default
        self.places: dict[int, _Place] = {}
        self.shared: list[_Place] = []
        self.table: list[Any] = [None]
        self.depth = 0
        self.converting: set[int] = set()

    def document(self, value: Any) -> Any:
        self.table[0] = _run(self.value(value, self.table, 0), self.stack)
        # Which values are shared is known only now.
        for place in self.shared:
            place.holder[place.key] = {_SHARED: [place.shared_id, place.holder[place.key]]}
        if len(self.table) == 1:
            return self.table[0]
        if _TABLE in self.coder._by_tag:
            raise EncodeError(f"A value this deep needs the tag {_TABLE}: rename that codec", [])
        return {_TABLE: self.table}

    def is_plain(self, value: Any) -> bool:
        """Whether a value goes into the tree as it is."""
        kind = type(value)
        if kind is float:
            return math.isfinite(value) and not (self.exact and value.is_integer())
        return kind is str or kind is bool or value is None or (kind is int and abs(value) <= _MAX_SAFE_INTEGER)

    def value(self, value: Any, holder: Any, key: str | int, owner: _Codec | None = None) -> _Task:
        """The node for a value, which the caller puts at `holder[key]`."""
        if isinstance(value, Key):
            value = value.value
        if self.is_plain(value):
            return value
        if known := self.places.get(id(value)):
            self.cycles.refer(known)
            return self.reference(known)

        place = _Place(value, holder, key)
        codec = self.coder._codec_for(value, owner)
        if codec or isinstance(value, _CONTAINERS):
            return (yield from self.container(place, codec, owner is not None))
        try:
            node = _encode_scalar(value, self.exact)
        except _NoEquivalent as reason:
            if not self.default:
                raise EncodeError(str(reason), self.path()) from None
            return (yield from self.converted(value, self.value(self.default(value), holder, key)))
        if not _is_primitive(node) and _has_identity(value):
            self.places[id(value)] = place
        return node

    def reference(self, place: _Place) -> dict[str, int]:
        if not place.shared_id:
            self.shared.append(place)
            place.shared_id = len(self.shared)
        return {_REFERENCE: place.shared_id}

    def container(self, place: _Place, codec: _Codec | None, is_payload: bool) -> _Task:
        value, depth = place.value, self.depth
        if codec or _has_identity(value):
            self.places[id(value)] = place
        # A class that copies its fields refuses a reference in their place.
        is_moved = depth >= _MAX_DEPTH and (codec or not is_payload)
        self.depth = 1 if is_moved else depth + 1
        self.cycles.enter(place)
        task = self.with_codec(value, codec) if codec else self.contents(value)
        node = yield from (self.converted(value, task) if codec and codec.encode else task)
        if self.cycles.leave(place) and codec and codec.decode:
            raise EncodeError(_CYCLE_THROUGH_DECODE, self.path())
        self.depth = depth
        if not is_moved:
            return node
        place.holder, place.key = self.table, len(self.table)
        self.table.append(node)
        return self.reference(place)

    def contents(self, value: Any) -> _Task:
        if isinstance(value, list | tuple):
            return self.children(list(value), range(len(value)))
        if isinstance(value, dict):
            return self.members(value) if _is_object(value) else self.map(value)
        if isinstance(value, SparseArray):
            return self.sparse_array(value)
        return self.tagged(value) if isinstance(value, Tagged) else self.set(value)

    def children(self, node: Any, keys: Iterable[str | int]) -> _Task:
        """Replace the values in a new list or dict by their nodes."""
        for key in keys:
            if not self.is_plain(node[key]):
                node[key] = yield (key,), self.value(node[key], node, key)
        return node

    def members(self, members: dict[str, Any]) -> _Task:
        node = dict(members.items())
        self.check_keys(key for key in node if not key.isascii())
        yield from self.children(node, node)
        return {_ESCAPE: node} if self.coder._wrapping_tag(node) or self.coder._flat_tags(node) else node

    def set(self, elements: Iterable[Any]) -> _Task:
        node = list(elements)
        # The order of a set differs from run to run, and the text should not.
        if {type(element) for element in node} in ({str}, {int}):
            node.sort()
        yield from self.children(node, range(len(node)))
        self.check_keys(node)
        return {"__Set__": node}

    def map(self, members: dict[Any, Any]) -> _Task:
        pairs = [list(pair) for pair in members.items()]
        for index, pair in enumerate(pairs):
            yield (index,), self.children(pair, (0, 1))
        self.check_keys(key for key, _ in pairs)
        return {"__Map__": pairs}

    def check_keys(self, nodes: Iterable[Any]) -> None:
        """Refuse keys that JavaScript would merge or change, such as two NaNs, or a UUID and its text."""
        seen: set[Hashable] = set()
        for node in filter(_is_primitive, nodes):
            if node == 0 and math.copysign(1, node) < 0:
                raise EncodeError("A Set or Map turns the key -0.0 into 0: use 0.0, or a list", self.path())
            key = _primitive_key(node)
            if key in seen:
                raise EncodeError(f"Two keys would both be {json.dumps(node)} in JavaScript: use a list", self.path())
            seen.add(key)

    def sparse_array(self, sparse: SparseArray) -> _Task:
        if not 0 <= sparse.length <= _MAX_ARRAY_LENGTH or not all(0 <= i < sparse.length for i in sparse.elements):
            raise EncodeError("A SparseArray needs indexes below its length, and that below 2**32", self.path())
        node: list[Any] = []
        end = 0
        for index, element in sorted(sparse.elements.items()):
            node += [*_holes(index - end), None]
            node[-1] = yield (index,), self.value(element, node, len(node) - 1)
            end = index + 1
        node += _holes(sparse.length - end)
        return node

    def tagged(self, value: Tagged) -> _Task:
        if value.tag in _STRUCTURAL_TAGS or value.tag == _TABLE:
            raise EncodeError(f"The tag {value.tag} belongs to the format", self.path())
        node = {value.tag: value.payload}
        if isinstance(value.payload, list | dict):  # It is copied, since a built-in tag's payload is never shared.
            node[value.tag] = yield (), self.contents(value.payload)
        else:
            node[value.tag] = yield (), self.value(value.payload, node, value.tag)
        return node

    def with_codec(self, value: Any, codec: _Codec) -> _Task:
        payload = codec.encode(value) if codec.encode else _get_fields(value)
        is_fields = type(payload) is dict and _is_object(payload)
        node: dict[str, Any] = {codec.tag: True}
        if codec.flat and payload is True:
            raise EncodeError(f"Flat codec {codec.tag} cannot have the payload True", self.path())
        if codec.flat and is_fields and self.coder._by_tag.keys().isdisjoint(payload):
            return (yield from self.children(node | payload, payload))
        task = self.members(payload) if codec.cls and is_fields else self.value(payload, node, codec.tag, codec)
        node[codec.tag] = yield (), task
        return node

    def converted(self, value: Any, task: _Task) -> _Task:
        """Run the task for a value that a codec or `default` converts."""
        if id(value) in self.converting:
            msg = f"What default returns for this {type(value).__name__} leads back to it: convert it, or raise"
            raise EncodeError(msg, self.path())
        if len(self.converting) == _MAX_CONVERSIONS:
            raise EncodeError("A codec or default seems to make new objects without end", self.path())
        self.converting.add(id(value))
        node = yield (), task
        self.converting.remove(id(value))
        return node


def _has_identity(value: Any) -> bool:
    """CPython shares constants and the shortest bytes on its own, so it means nothing that two are one object."""
    return len(value) > 1 if type(value) is bytes else not isinstance(value, float | tuple | frozenset)


def _is_object(members: dict[Any, Any]) -> bool:
    return not isinstance(members, Map) and all(isinstance(key, str) and not isinstance(key, URL) for key in members)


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
_ERRORS = ("", "Eval", "Range", "Reference", "Syntax", "Type", "URI", "Aggregate")
_TAGS_WITH_FIELDS = {"__RegExp__", "__DOMException__", *(f"__{name}Error__" for name in _ERRORS)}


class _Reader(_Walker):
    """Turns a tree of plain JSON data into its value, and leaves the tree as it is.

    Two parameters recur. `shared_id` is the id that a node is defined under, if any. `freeze` is positive inside a
    set element or a Map's key, where an array becomes a tuple, and a Set a frozenset.
    """

    def __init__(self, coder: Coder, tree: Any) -> None:
        super().__init__(coder)
        self.tree = tree
        self.definitions: dict[int, list[Any]] = {}
        self.values: dict[int, Any] = {}
        # Sets and Maps in a cycle are filled once it is complete, since a key's hash may depend on its fields.
        self.postponed: list[Callable[[], None]] = []

    def document(self) -> Any:
        if self.tag_of(self.tree) != _TABLE or _TABLE in self.coder._by_tag:
            return _run(self.value(self.tree), self.stack)
        entries = self.tree[_TABLE]
        if not isinstance(entries, list) or not entries:
            raise self.invalid(_TABLE, "expected an array that starts with the value")
        values = [_run(self.value(entry), self.stack) for entry in entries]
        return values[0]

    def invalid(self, tag: str, reason: object) -> DecodeError:
        return DecodeError(f"Invalid {tag} ({reason})", self.path())

    def tag_of(self, node: Any) -> str | None:
        return self.coder._wrapping_tag(node) if isinstance(node, dict) else None

    def keep(self, shared_id: int | None, value: _T) -> _T:
        """Record a shared value as soon as it exists, so that its parts can refer to it."""
        if shared_id is not None:
            self.values[shared_id] = value
        return value

    def value(self, node: Any, shared_id: int | None = None, freeze: int = 0) -> _Task:
        if isinstance(node, list):
            return (yield from self.array(node, shared_id, freeze))
        if not isinstance(node, dict):
            return node
        tag = self.tag_of(node)
        match self.coder._flat_tags(node):
            case [first, second, *_]:
                raise DecodeError(f"An object has two tags, {first} and {second},", self.path())
            case [flat] if tag is None or self.coder._by_tag[flat].flat:
                fields = {key: member for key, member in node.items() if key != flat}
                return (yield from self.with_codec(self.coder._by_tag[flat], {_ESCAPE: fields}, shared_id))
        if tag is None:
            return (yield from self.members(node, shared_id))
        if tag in self.coder._by_tag:
            return (yield from self.with_codec(self.coder._by_tag[tag], node[tag], shared_id))
        if tag in _DECODERS:
            return self.scalar(tag, node[tag])
        return (yield from self.built_in(tag, node[tag], shared_id, freeze))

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
            case "__Map__", list() if all(isinstance(pair, list) and len(pair) == 2 for pair in payload):
                return self.map(payload, shared_id)
            case (("__Escape__" | "__Set__" | "__Map__"), _):
                expected = {_ESCAPE: "an object", "__Set__": "an array", "__Map__": "an array of [key, value] pairs"}
                raise self.invalid(tag, f"expected {expected[tag]}")
            case (("__Hole__" | "__SharedTable__"), _):
                raise self.invalid(tag, "it cannot stand here")
            case "__RefId__", _:
                msg = "A live reference means nothing outside its process: register a codec for that object"
                raise DecodeError(msg, self.path())
            case _ if tag in _TAGS_WITH_FIELDS:
                return self.tagged(tag, payload, shared_id)
        raise DecodeError(f"Unknown tag {tag}: register a codec for it", self.path())

    def array(self, node: list[Any], shared_id: int | None, freeze: int) -> _Task:
        nested = [index for index, child in enumerate(node) if isinstance(child, list | dict)]
        if any(_is_hole(node[index]) for index in nested):
            return (yield from self.sparse_array(node, shared_id))
        elements = self.keep(shared_id, node.copy())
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
            raise DecodeError("An array has too many holes", self.path())
        return sparse

    def members(self, node: dict[str, Any], shared_id: int | None) -> _Task:
        members = self.keep(shared_id, node.copy())
        for key, child in node.items():
            if isinstance(child, list | dict):
                members[key] = yield (key,), self.value(child)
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

    def fields(self, tag: str, payload: Any) -> _Task:
        """A payload that must be an object of its own. Were it shared, a short text could have it copied many times."""
        if not isinstance(payload, dict) or self.tag_of(payload) not in (None, _ESCAPE):
            raise self.invalid(tag, "expected an object")
        fields = yield (), self.value(payload)
        if type(fields) is not dict:
            raise self.invalid(tag, "expected an object")
        return fields

    def tagged(self, tag: str, payload: Any, shared_id: int | None) -> _Task:
        result = self.keep(shared_id, Tagged(tag, None))
        result.payload = yield from self.fields(tag, payload)
        return result

    def with_codec(self, codec: _Codec, node: Any, shared_id: int | None) -> _Task:
        if codec.cls:
            instance: object = self.keep(shared_id, object.__new__(codec.cls))
            self.call(codec, _set_fields, instance, (yield from self.fields(codec.tag, node)))
            return instance
        if not codec.decode:
            raise DecodeError(f"Codec {codec.tag} has no decode", self.path())
        self.cycles.enter(visit := object())
        payload = yield (), self.value(node)
        if self.cycles.leave(visit):
            raise DecodeError(_CYCLE_THROUGH_DECODE, self.path())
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
            raise DecodeError(_CYCLE_THROUGH_DECODE, self.path())
        start = len(self.postponed)
        self.cycles.enter(shared_id)
        value = yield (), self.value(self.definitions[shared_id][1], shared_id)
        self.cycles.leave(shared_id)
        if shared_id not in self.cycles.unsettled:
            for fill in self.postponed[start:]:
                fill()
            del self.postponed[start:]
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
            raise DecodeError("A reference leads nowhere", self.path())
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


def _is_hole(node: Any) -> bool:
    return isinstance(node, dict) and len(node) == 1 and _HOLE in node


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

    tree = _run(value(), [])
    take()
    if pos < len(text):
        raise json.JSONDecodeError("Extra data", text, pos)
    return tree


# Numbers and bytes

_JSON_NUMBER = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?", re.ASCII)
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


def _encode_scalar(value: Any, exact: bool) -> Any:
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
            return _encode_float(float(value), exact)
        case Decimal() if value.is_finite():
            return {"__RawNumber__": str(value)}
        case Decimal():
            raise _NoEquivalent(f"A RawNumber cannot be {value}: use a float")
        case Buffer():
            return {"__Buffer__": _to_base64(value)}
        case ArrayBuffer():
            return {"__ArrayBuffer__": _to_base64(value)}
        case bytes() | bytearray() | memoryview(format="B") | array(typecode="B"):
            return {"__Uint8Array__": _to_base64(bytes(value))}
        case array() if tag := _typed_array_tag(value):
            return {tag: _to_base64(_little_endian(value).tobytes())}
    # A subclass may hold more, as a Timestamp of pandas holds nanoseconds.
    if type(value) in (datetime, date, time, timedelta):
        return _encode_temporal(value) if exact else _encode_date(value)
    raise _NoEquivalent(f"Object of type {type(value).__name__} has no codec: use Coder.register_class, or default")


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


def _decode_decimal(text: str) -> Decimal:
    _expect(_JSON_NUMBER.fullmatch(text), "a number")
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
_DURATION = re.compile(r"(-?)P(?!$)(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)(\.\d{1,9})?S)?)?", re.ASCII)
_time_zones = cache(zoneinfo.available_timezones)


def _in_utc(value: datetime) -> datetime:
    try:
        return value.astimezone(timezone.utc)
    except OverflowError:
        raise _NoEquivalent("In UTC, this datetime is outside the years 1 to 9999: give it that zone") from None


def _encode_date(value: datetime | date | time | timedelta) -> dict[str, str]:
    if not isinstance(value, datetime):
        raise _NoEquivalent(f"A {type(value).__name__} is not a Date: pass exact=True for a Temporal value, or default")
    if value.utcoffset() is None:
        raise _NoEquivalent("A naive datetime is not a Date: give it a tzinfo, or pass exact=True for a Temporal value")
    value = _in_utc(value)
    if value.microsecond % 1000:
        raise _NoEquivalent(
            "A Date has no microseconds: round to milliseconds, or pass exact=True for a Temporal value"
        )
    return {"__Date__": value.isoformat(timespec="milliseconds").replace("+00:00", "Z")}


def _encode_temporal(value: datetime | date | time | timedelta) -> dict[str, str]:
    match value:
        case timedelta():
            return {"__TemporalDuration__": _duration_text(value)}
        case time(tzinfo=None):
            return {"__TemporalPlainTime__": value.isoformat()}
        case time():
            raise _NoEquivalent("Temporal has no time of day with a zone: combine it with a date, or drop its tzinfo")
        case datetime() if value.utcoffset() is None:
            return {"__TemporalPlainDateTime__": value.isoformat()}
        case datetime() if value.tzinfo is timezone.utc:
            return {"__TemporalInstant__": value.isoformat().replace("+00:00", "Z")}
        case datetime():
            return {"__TemporalZonedDateTime__": _zoned_text(value)}
    return {"__TemporalPlainDate__": value.isoformat()}


def _zoned_text(value: datetime) -> str:
    if isinstance(value.tzinfo, zoneinfo.ZoneInfo) and value.tzinfo.key:
        # Temporal refuses a time that the clocks skipped, so this names the same instant by one that exists.
        return f"{_in_utc(value).astimezone(value.tzinfo).isoformat()}[{value.tzinfo.key}]"
    text = value.isoformat()
    if text[-6] not in "+-":
        raise _NoEquivalent("Temporal has no offset with seconds: convert this datetime to UTC")
    return f"{text}[{text[-6:]}]"


def _duration_text(value: timedelta) -> str:
    size = abs(value)
    minutes, seconds = divmod(size.seconds, 60)
    hours, minutes = divmod(minutes, 60)
    exact_seconds = f"{seconds}.{size.microseconds:06}".rstrip("0").rstrip(".")
    clock = "".join(part for part in (f"{hours}H", f"{minutes}M", f"{exact_seconds}S") if part[:-1] != "0")
    text = (f"{size.days}D" if size.days else "") + (f"T{clock}" if clock else "")
    return f"{'-' if value.days < 0 else ''}P{text or 'T0S'}"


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
    for fold in (0, 1):
        if (zoned := value.replace(tzinfo=zone, fold=fold)).utcoffset() == offset:
            return zoned
    raise _NoEquivalent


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
