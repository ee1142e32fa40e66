"""Run with `python -m unittest discover -s tests` in the folder above. test/python has the tests that need Node."""

import doctest
import enum
import io
import json
import math
import pickle
import sys
import unittest
from array import array
from collections import OrderedDict, defaultdict, namedtuple
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from pathlib import PurePath, PurePosixPath
from typing import Generic, TypeVar
from uuid import UUID

import pyjson_coder
from pyjson_coder import (
    UNDEFINED,
    BigInt,
    Coder,
    DecodeError,
    EncodeError,
    Key,
    Map,
    SparseArray,
    Tagged,
    dump,
    dumps,
    load,
    loads,
)

UTC = timezone.utc
NOON = datetime(2026, 1, 31, 12, tzinfo=UTC)
ID = UUID(int=1)


def load_tests(_loader, tests, _pattern):
    tests.addTests(doctest.DocTestSuite(pyjson_coder))
    return tests


class Values(unittest.TestCase):
    def test_both_ways(self):
        for value, text in [
            ({"a": [1, 2.0, -0.0, None, True]}, '{"a": [1, 2.0, -0.0, null, true]}'),
            ([math.nan, -math.inf], '[{"__Number__": "NaN"}, {"__Number__": "-Infinity"}]'),
            ([2**53 - 1, 2**53], '[9007199254740991, {"__BigInt__": "9007199254740992"}]'),
            (BigInt(5), '{"__BigInt__": "5"}'),
            (Decimal("9.90"), '{"__RawNumber__": "9.90"}'),
            (NOON, '{"__Date__": "2026-01-31T12:00:00.000Z"}'),
            (datetime(1, 1, 1, tzinfo=UTC), '{"__Date__": "0001-01-01T00:00:00.000Z"}'),
            (b"\xff", '{"__Uint8Array__": "/w=="}'),
            (array("h", [1, -2]), '{"__Int16Array__": "AQD+/w=="}'),
            (UNDEFINED, '{"__Undefined__": null}'),
            (Map({(1, (2,)): 3}), '{"__Map__": [[[1, [2]], 3]]}'),
            ({frozenset([1])}, '{"__Set__": [{"__Set__": [1]}]}'),
            (Map(a=1), '{"__Map__": [["a", 1]]}'),
            ({"__Date__": 1}, '{"__Escape__": {"__Date__": 1}}'),
            (SparseArray(1000, {1: "a"}), '[{"__Hole__": null}, "a", {"__Hole__": 998}]'),
            (Tagged("__Date__", None), '{"__Date__": null}'),
            (Tagged("__Date__", "+010000-01-01T00:00:00.000Z"), '{"__Date__": "+010000-01-01T00:00:00.000Z"}'),
            (Tagged("__Date__", "0001-01-01T00:00+01:00"), '{"__Date__": "0001-01-01T00:00+01:00"}'),
            (Tagged("__RawNumber__", "1e" + "9" * 30), f'{{"__RawNumber__": "1e{"9" * 30}"}}'),
            (Tagged("__TypeError__", {"message": "a"}), '{"__TypeError__": {"message": "a"}}'),
        ]:
            with self.subTest(text):
                self.assertEqual(dumps(value), text)
                self.assertEqual(repr(loads(text)), repr(value))
                self.assertIs(type(loads(text)), type(value))

    def test_conversions(self):
        point = namedtuple("Point", "x y")(1, 2)
        for value, expected in [
            (ID, str(ID)),
            ({ID: 1}, {str(ID): 1}),
            ([point, point], [[1, 2], [1, 2]]),
            (OrderedDict(a=defaultdict(list)), {"a": {}}),
            (enum.IntEnum("Level", "LOW").LOW, 1),
            ([bytearray(b"a"), memoryview(b"abc")[::2], array("B", b"a")], [b"a", b"ac", b"a"]),
            (array("l", [-1]), array("q", [-1])),
            (NOON.astimezone(timezone(timedelta(hours=5))), NOON),
        ]:
            with self.subTest(value):
                self.assertEqual(loads(dumps(value)), expected)

    def test_exact(self):
        for value, tag, payload in [
            (2.0, "Float", "2.0"),
            (NOON.replace(microsecond=1), "TemporalInstant", "2026-01-31T12:00:00.000001Z"),
            (datetime(2026, 1, 31), "TemporalPlainDateTime", "2026-01-31T00:00:00"),
            (date(2026, 1, 31), "TemporalPlainDate", "2026-01-31"),
            (time(1, 2), "TemporalPlainTime", "01:02:00"),
            (timedelta(0), "TemporalDuration", "PT0S"),
            (timedelta(days=1, seconds=10), "TemporalDuration", "P1DT10S"),
            (timedelta(microseconds=-10), "TemporalDuration", "-PT0.00001S"),
        ]:
            with self.subTest(value):
                self.assertEqual(json.loads(dumps(value, exact=True)), {f"__{tag}__": payload})
                self.assertEqual(loads(dumps(value, exact=True)), value)

    def test_what_python_cannot_hold_stays_tagged(self):
        for tag, payload in [
            ("__TemporalInstant__", "2026-01-31T12:00:00.000000001Z"),
            ("__TemporalPlainDate__", "2026-01-31[u-ca=hebrew]"),
            ("__TemporalDuration__", "P1M"),
            ("__TemporalDuration__", "P1000000000D"),
            ("__TemporalZonedDateTime__", "2026-01-31T12:00:00+01:00[../No/Such_Zone]"),
        ]:
            self.assertEqual(loads(json.dumps({tag: payload})), Tagged(tag, payload))

    def test_keys_that_python_would_merge_or_refuse(self):
        keys = [1, True, {"__Float__": "1.0"}, {"__BigInt__": "1"}, {"a": 1}, [], [], [], {"__Map__": []}]
        self.assertEqual(len(loads(json.dumps({"__Set__": keys}))), len(keys))
        text = json.dumps({"__Map__": [[key, index] for index, key in enumerate(keys)]})
        result = loads(text)
        self.assertEqual([type(key) for key in result], [int, Key, Key, Key, Key, tuple, Key, Key, Key])
        self.assertEqual(dumps(result, exact=True), text)

    def test_a_set_is_written_in_order(self):
        self.assertEqual(dumps(set("hgfedcba")), json.dumps({"__Set__": list("abcdefgh")}))

    def test_a_lone_surrogate_is_always_escaped(self):
        self.assertEqual(dumps("é\ud800", ensure_ascii=False), '"é\\ud800"')

    def test_files(self):
        file = io.StringIO()
        dump({"é": {1}}, file, indent=2, ensure_ascii=False)
        self.assertEqual(load(io.StringIO("\ufeff" + file.getvalue())), {"é": {1}})
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32-be"):
            self.assertEqual(load(io.BytesIO(file.getvalue().encode(encoding))), {"é": {1}})


class Refusals(unittest.TestCase):
    def test_writing(self):
        for value, message in [
            (datetime(2026, 1, 31), "naive datetime.*tzinfo.*exact=True"),
            (NOON.replace(microsecond=1), "no microseconds.*exact=True"),
            (datetime(1, 1, 1, tzinfo=timezone(timedelta(hours=1))), "years 1 to 9999"),
            (date(2026, 1, 31), "exact=True"),
            (Decimal("NaN"), "use a float"),
            (10**4300, "set_int_max_str_digits"),
            (1j, "type complex.*register_class"),
            ({float("nan"), float("nan")}, "Two keys"),
            ({ID: 1, str(ID): 2}, "Two keys"),
            ({"\ud83d\ude00": 1, "\U0001f600": 2}, "Two keys"),
            ({-0.0}, "-0.0"),
            (SparseArray(1, {1: 0}), "below its length"),
            (Tagged("__Ref__", 1), "belongs to the format"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(EncodeError, rf"{message}.* at \$\.a\[1\]$"):
                dumps({"a": [0, value]})

    def test_reading(self):
        for text, message in [
            ('{"__Future__": 1}', "Unknown tag __Future__: register"),
            ('{"__RefId__": "a:1"}', "live reference"),
            ('{"__Date__": "2025-03-04T05:06:07"}', "offset from UTC is missing"),
            ('{"__Date__": "2026-02-30T00:00:00Z"}', "day"),
            ('{"__Date__": 0}', "a string"),
            ('{"__BigInt__": "1_0"}', "an integer"),
            (f'{{"__BigInt__": "{"1" * 4301}"}}', "set_int_max_str_digits"),
            ('{"__Number__": "1"}', "NaN"),
            ('{"__RawNumber__": "NaN"}', "a number"),
            ('{"__Undefined__": "a"}', "null"),
            ('{"__Uint8Array__": "AA A"}', "base64"),
            ('{"__Uint16Array__": "AA=="}', "multiple"),
            ('{"__TemporalDuration__": "P"}', "duration"),
            ('{"__Set__": {"__Shared__": [1, []]}}', "an array"),
            ('{"__Map__": [[1]]}', "pairs"),
            ('{"__Escape__": []}', "an object"),
            ('{"__Error__": {"__Shared__": [1, {}]}}', "an object"),
            ('{"__SharedTable__": [1]}', "cannot stand here"),
            ('[{"__Hole__": 0}]', "a count"),
            ('[{"__Hole__": 4294967295}, 1]', "too many holes"),
            ('{"__Ref__": 7}', "leads nowhere"),
            ('{"__Shared__": [1, {"__Shared__": [1, 0]}]}', "an id of its own"),
            ('{"__Shared__": [1, {"__Ref__": 1}]}', "cycle"),
        ]:
            with self.subTest(text[:50]), self.assertRaisesRegex(DecodeError, rf"{message}.* at \$\.a\[1\]$"):
                loads(f'{{"a": [0, {text}]}}')

    def test_an_error_can_cross_processes(self):
        error = pickle.loads(pickle.dumps(EncodeError("No", ["a b", 0])))
        self.assertEqual((str(error), error.path), ("No at $['a b'][0]", ["a b", 0]))

    def test_default(self):
        naive = NOON.replace(tzinfo=None)
        self.assertEqual(loads(dumps([naive, naive], default=lambda at: at.replace(tzinfo=UTC))), [NOON, NOON])
        for default in (lambda value: value, lambda value: [value]):
            with self.assertRaisesRegex(EncodeError, "leads back to it"):
                dumps(1j, default=default)


class Graphs(unittest.TestCase):
    def test_references_in_any_order(self):
        shared = {1}
        value = {"z": shared, "a": [shared]}
        value["a"].append(value)
        for sort_keys in (False, True):
            back = loads(dumps(value, sort_keys=sort_keys))
            self.assertIs(back["a"][0], back["z"])
            self.assertIs(back["a"][1], back)

    def test_an_escaped_definition_defines_nothing(self):
        with self.assertRaisesRegex(DecodeError, "leads nowhere"):
            loads('[{"__Ref__": 1}, {"__Escape__": {"__Shared__": [1, 0]}}]')

    def test_a_deep_text(self):
        limit = sys.getrecursionlimit()
        value = loads('{"a": [1, ' * 1000 + "{}" + " ]}" * 1000)
        for _ in range(1000):
            value = value["a"][1]
        self.assertEqual((value, sys.getrecursionlimit()), ({}, limit))

    def test_the_parser_for_deep_texts_agrees_with_json(self):
        text = ' {"a": [1, -2.5e3, "]\\"", [], {}, null], "a" : {"": true}, "b": [ [ ] ] } '
        for damaged in (text[:i] + text[i + 1 :] for i in range(len(text) + 1)):
            try:
                expected = json.loads(damaged)
            except json.JSONDecodeError:
                self.assertRaises(json.JSONDecodeError, pyjson_coder._parse_deep, damaged)
            else:
                self.assertEqual(pyjson_coder._parse_deep(damaged), expected)


class Classes(unittest.TestCase):
    def setUp(self):
        self.coder = Coder()

    def round_trip(self, value):
        return self.coder.loads(self.coder.dumps(value))

    def test_attributes_are_copied_without_init(self):
        @self.coder.register_class
        @dataclass(frozen=True, slots=True)
        class Point(Generic[TypeVar("T")]):
            x: int

        point = Point(1)
        Point.__init__ = None
        self.assertEqual(self.coder.dumps(point), '{"Point": {"x": 1}}')
        self.assertEqual(self.round_trip(point), point)
        with self.assertRaisesRegex(DecodeError, "no slot 'y'"):
            self.coder.loads('{"Point": {"y": 1}}')

    def test_the_data_reaches_no_setter_and_no_class(self):
        @self.coder.register_class
        class Guarded:
            def __setattr__(self, name, value):
                raise AssertionError(name)

        self.assertIs(type(self.coder.loads('{"Guarded": {"__class__": 1, "__dict__": {}, "a": 1}}')), Guarded)

    def test_a_hash_that_needs_fields_in_a_cycle(self):
        @self.coder.register_class
        @dataclass(unsafe_hash=True)
        class Player:
            name: str = ""
            friends: set = field(default_factory=set, compare=False)

        ada, grace = Player("Ada"), Player("Grace")
        ada.friends = {ada, grace}
        grace.friends = {ada}
        self.coder.register("Count", decode=lambda player: len(player.friends))
        back = self.round_trip(ada)
        self.assertIn(back, back.friends)
        self.assertIn(grace, back.friends)
        self.assertEqual(self.coder.loads(f'{{"Count": {self.coder.dumps(ada)}}}'), 2)

    def test_a_class_that_is_more_than_its_attributes(self):
        color = enum.Enum("Color", "RED")
        for cls in (color, type("Items", (list,), {}), ValueError, namedtuple("Pair", "a b")):
            self.assertRaisesRegex(TypeError, "pass encode and decode", self.coder.register_class, cls)
        self.coder.register_class(color, encode=lambda member: member.name, decode=color.__getitem__)
        self.assertIs(self.round_trip(color.RED), color.RED)
        with self.assertRaisesRegex(DecodeError, "Invalid Color") as caught:
            self.coder.loads('{"Color": "BLUE"}')
        self.assertIsInstance(caught.exception.__cause__, KeyError)

    def test_a_test_takes_subclasses(self):
        self.coder.register("Path", test=lambda value: isinstance(value, PurePath), encode=str, decode=PurePosixPath)
        self.assertEqual(self.round_trip([PurePosixPath("a"), {"Path": "a"}]), [PurePosixPath("a"), {"Path": "a"}])
        self.assertRaisesRegex(ValueError, "already registered", self.coder.register, "Path", decode=str)

    def test_flat(self):
        self.coder.register_class(
            complex, flat=True, encode=lambda z: {"real": z.real, "imag": z.imag}, decode=lambda parts: complex(**parts)
        )
        self.assertEqual(self.coder.dumps(1j), '{"complex": true, "real": 0.0, "imag": 1.0}')
        self.assertEqual(self.round_trip([1j, {"complex": True, "a": 1}]), [1j, {"complex": True, "a": 1}])

    def test_decode_cannot_be_in_a_cycle(self):
        @dataclass
        class Box:
            content: list

        self.coder.register_class(Box, encode=lambda box: box.content, decode=Box)
        outer = []
        # The box leads back only through a list that is finished by then.
        inner = [outer]
        outer += [inner, Box([inner])]
        self.assertRaisesRegex(EncodeError, r"cycle.* at \$\[1\]", self.coder.dumps, outer)
        self.assertRaisesRegex(DecodeError, "cycle", self.coder.loads, '{"__Shared__": [1, [{"Box": {"__Ref__": 1}}]]}')
