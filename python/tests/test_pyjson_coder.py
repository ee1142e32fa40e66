"""Run with `python -m unittest discover -s tests` in the folder above. test/python has the tests that need Node."""

import doctest
import enum
import io
import json
import math
import pickle
import random
import sys
import unittest
from array import array
from collections import OrderedDict, defaultdict, namedtuple
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from pathlib import PurePath, PurePosixPath
from typing import Generic, TypeVar
from unittest import mock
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

    def test_assume_timezone_and_truncate_microseconds(self):
        naive, east = datetime(1969, 12, 31, 23, 59, 59, 999999), timezone(timedelta(hours=1))
        for value, options, expected in [
            (naive, {}, {"__Date__": "1969-12-31T22:59:59.999Z"}),
            (naive.replace(tzinfo=UTC), {}, {"__Date__": "1969-12-31T23:59:59.999Z"}),
            (naive, {"exact": True}, {"__TemporalZonedDateTime__": "1969-12-31T23:59:59.999000+01:00[+01:00]"}),
        ]:
            text = dumps(value, assume_timezone=east, truncate_microseconds=True, **options)
            self.assertEqual(json.loads(text), expected)
        self.assertRaisesRegex(EncodeError, "no microseconds", dumps, naive, assume_timezone=UTC)
        self.assertRaisesRegex(EncodeError, "naive", dumps, naive, truncate_microseconds=True)
        self.assertRaisesRegex(TypeError, "must be a tzinfo", dumps, naive, assume_timezone="UTC")

    def test_a_subclass_of_datetime_is_one(self):
        class Moment(datetime):
            pass

        moment = Moment(2026, 1, 31, 12, tzinfo=UTC)
        self.assertEqual(dumps(moment), dumps(NOON))
        self.assertEqual(dumps(moment, default=lambda at: at.year), "2026")
        self.assertEqual(dumps(moment, default=lambda at: at.replace(microsecond=0)), dumps(NOON))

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
            (datetime(2026, 1, 31), "naive datetime.*assume_timezone=timezone.utc, or.*exact=True"),
            (datetime(2026, 1, 31, microsecond=1), "assume_timezone=timezone.utc and truncate_microseconds=True"),
            (NOON.replace(microsecond=1), "no microseconds: pass truncate_microseconds=True, or.*exact=True"),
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

    def test_a_default_without_end_is_stopped_early(self):
        default = mock.Mock(side_effect=lambda value: object())
        self.assertRaisesRegex(EncodeError, "without end", dumps, 1j, default=default)
        self.assertLess(default.call_count, 2000)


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
        for cls in (type("Items", (list,), {}), ValueError, namedtuple("Pair", "a b")):
            self.assertRaisesRegex(TypeError, "pass encode and decode", self.coder.register_class, cls)
        self.coder.register_class(color, encode=lambda member: member.name, decode=color.__getitem__)
        self.assertIs(self.round_trip(color.RED), color.RED)
        with self.assertRaisesRegex(DecodeError, "Invalid Color") as caught:
            self.coder.loads('{"Color": "BLUE"}')
        self.assertIsInstance(caught.exception.__cause__, KeyError)

    def test_an_enum_is_its_value(self):
        size = self.coder.register_class(enum.Enum("Size", {"NONE": None, "A4": (210, 297)}))
        access = self.coder.register_class(enum.Flag("Access", "READ WRITE"))
        value = [size.A4, size.A4, size.NONE, access.READ | access.WRITE]
        text = '[{"Size": [210, 297]}, {"Size": [210, 297]}, {"Size": null}, {"Access": 3}]'
        self.assertEqual((self.coder.dumps(value), self.coder.loads(text)), (text, value))
        self.assertRaisesRegex(DecodeError, "7 is not a valid Size", self.coder.loads, '{"Size": 7}')

    def test_a_str_enum_as_a_key(self):
        color = enum.Enum("Color", {"RED": "red"}, type=str)
        self.assertEqual(self.coder.dumps({color.RED: 1}), '{"red": 1}')
        self.coder.register_class(color)
        self.assertEqual(self.coder.dumps({color.RED: 1}), '{"__Map__": [[{"Color": "red"}, 1]]}')
        self.assertIs(next(iter(self.round_trip({color.RED: 1}))), color.RED)

    def test_an_error_has_the_line_that_registers_the_class(self):
        @dataclass
        class Point:
            x: int

        for value in (Point(1), enum.Enum("Color", "RED").RED):
            for write, start in ((dumps, "after"), (self.coder.dumps, "call")):
                with self.assertRaises(EncodeError) as caught:
                    write(value)
                names = {"Coder": Coder, "coder": self.coder, type(value).__name__: type(value)}
                exec(caught.exception.msg.partition(f" {start} ")[2], names)
                self.assertEqual(names["coder"].loads(names["coder"].dumps(value)), value)

    def test_a_generic_dataclass(self):
        @self.coder.register_class
        @dataclass
        class Box(Generic[TypeVar("T")]):
            content: object

        self.assertEqual(self.coder.dumps(Box[int](1)), '{"Box": {"content": 1}}')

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


def random_node(rng, depth=4):
    """A tree in the format, which is often invalid."""
    if depth == 0 or rng.random() < 0.25:
        return rng.choice(LEAVES)
    children = [random_node(rng, depth - 1) for _ in range(rng.randrange(4))]
    child = random_node(rng, depth - 1)
    return rng.choice(
        [
            children,
            dict(zip(rng.sample(["a", "é", "Node", "__Set__"], 3), children, strict=False)),
            {"__Set__": children},
            {"__Map__": [[key, child] for key in children]},
            {"__Shared__": [rng.randrange(3), child]},
            {"Node": {"a": child}},
            {rng.choice(["__Escape__", "__Set__", "__Map__", "__Date__", "__URL__", "__Error__", "a"]): child},
        ]
    )


LEAVES = [
    *(1, 1.0, True, None, "a", "1", "2026-01-31T12:00:00.000Z", [], {}, {"__Ref__": 1}, {"__Hole__": None}),
    *({"__Date__": f"{day}T12:00:00.000Z"} for day in ("2026-01-31", "2026-02-30", "0000-01-01")),
    *({tag: "1"} for tag in ("__BigInt__", "__RawNumber__", "__Float__", "__URL__", "__BoxedString__")),
    *({"__Undefined__": None}, {"__Number__": "NaN"}, {"__Int8Array__": "AA=="}),
]


def describe(value, depth=6):
    """Like `repr`, but with every type, no addresses, and sets in order."""
    if isinstance(value, dict):
        parts = [*value, *value.values()]
    elif isinstance(value, list | tuple | set | frozenset):
        parts = value
    elif isinstance(value, Key | Tagged | SparseArray | FastPaths.Node):
        parts = [vars(value)]
    else:
        return f"{type(value).__name__} {value!r}"
    texts = [describe(part, depth - 1) for part in parts] if depth else []
    return f"{type(value).__name__}({', '.join(sorted(texts) if isinstance(value, set | frozenset) else texts)})"


class FastPaths(unittest.TestCase):
    class Node:
        pass

    def setUp(self):
        self.coder = Coder()
        self.coder.register_class(self.Node)

    def assert_same(self, function, *arguments, **options):
        outcomes = []
        for levels in (0, 2, 24):
            with mock.patch.object(pyjson_coder, "_FAST_LEVELS", levels):
                try:
                    result = function(*arguments, **options)
                    outcomes.append(describe(result))
                except (DecodeError, EncodeError) as error:
                    result = None
                    outcomes.append(str(error))
        self.assertEqual(outcomes, outcomes[:1] * 3, arguments)
        return result

    def test_they_agree_with_the_general_code(self):
        rng = random.Random(1)
        for _ in range(3000):
            value = self.assert_same(self.coder.loads, json.dumps(random_node(rng)))
            self.assert_same(self.coder.dumps, [value, (value,)], exact=rng.random() < 0.5)

    def test_only_depth_moves_a_value_to_the_table(self):
        wide = [{"a": SparseArray(1, {0: [self.Node()]})} for _ in range(200)]
        wide.append(SparseArray(200, {index: [] for index in range(200)}))
        for depth, is_table in ((90, False), (99, True)):
            value = wide
            for _ in range(depth):
                value = [value]
            self.assertEqual("__SharedTable__" in self.assert_same(self.coder.dumps, value), is_table)

    def test_a_tree_needs_no_general_code(self):
        value = [{"at": NOON, "tags": {"a", "b"}, "price": Decimal("9.90"), "sizes": [1, 2.5, None]}]
        with mock.patch.multiple(pyjson_coder, _FAST_LEVELS=24, _run=None, _Reader=None):
            self.assertEqual(loads(dumps(value)), value)
            node = self.Node()
            node.items = value
            self.assertEqual(vars(self.coder.loads(self.coder.dumps(node))), {"items": value})

    def test_no_hook_runs_twice(self):
        decode, default = mock.Mock(return_value=1), mock.Mock(return_value=1)
        self.coder.register("Once", decode=decode)
        self.assertRaises(DecodeError, self.coder.loads, '[{"Once": 1}, {"__Future__": 1}]')
        self.assertRaises(EncodeError, self.coder.dumps, [1j, {-0.0}], default=default)
        self.assertEqual((decode.call_count, default.call_count), (1, 1))
