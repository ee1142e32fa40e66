"""The tests that need NumPy, pandas and pydantic."""

import enum
import json
import subprocess
import sys
import unittest
from datetime import datetime, timezone
from decimal import Decimal
from functools import cached_property
from typing import Generic, TypeVar
from uuid import UUID

import numpy as np
import pandas as pd
from pydantic import Base64Bytes, BaseModel, ConfigDict, Field, Json, RootModel, StrictInt, ValidationError

from pyjson_coder import Coder, DecodeError, EncodeError, dumps, loads

UTC = timezone.utc
NOON = datetime(2026, 1, 31, 12, tzinfo=UTC)
T = TypeVar("T")


class Imports(unittest.TestCase):
    def test_no_library_is_imported(self):
        program = """
import sys, pyjson_coder
pyjson_coder.Coder().register_class(type("A", (), {}))
pyjson_coder.dumps(1j, default=str)
try: pyjson_coder.dumps(1j)
except TypeError: print({"numpy", "pandas", "pydantic"} & set(sys.modules))"""
        self.assertEqual(subprocess.check_output([sys.executable, "-c", program], text=True), "set()\n")


class NumPyAndPandas(unittest.TestCase):
    def test_values_become_pythons(self):
        for value, expected in [
            ([np.int8(-1), np.uint64(2**64 - 1), np.bool_(True), np.str_("a")], [-1, 2**64 - 1, True, "a"]),
            ([np.float16(0.5), np.float32("inf"), np.longdouble(2)], [0.5, float("inf"), 2.0]),
            (np.array([[1, 2**60]]), [[1, 2**60]]),
            (np.array(7), 7),
            (np.array([{1}, None]), [{1}, None]),
            (np.ma.array([1, 2], mask=[False, True]), [1, None]),
            ({np.int64(1): 2}, {1: 2}),
            (np.array(["2026-01-31T12:00", "NaT"], "M8[ns]"), [NOON, None]),
            (np.array([(1, "2026-01-31T12:00")], [("id", "i4"), ("at", "M8[ns]")]), [[1, NOON]]),
            ([pd.Timestamp("2026-01-31T13:00", tz="Europe/Paris"), pd.NaT, pd.NA], [NOON, None, None]),
        ]:
            with self.subTest(repr(value)):
                self.assertEqual(dumps(value, assume_timezone=UTC), dumps(expected))

    def test_the_records_of_a_frame(self):
        frame = pd.DataFrame({"id": pd.array([2**60, None], "Int64"), "at": pd.to_datetime([NOON, None])})
        self.assertRaisesRegex(EncodeError, r'to_dict\("records"\)', dumps, frame)
        self.assertEqual(loads(dumps(frame.to_dict("records"))), [{"id": 2**60, "at": NOON}, {"id": None, "at": None}])

    def test_the_second_of_two_equal_clock_times(self):
        late = pd.Timestamp("2026-10-25T01:30Z").tz_convert("Europe/Paris")
        self.assertEqual(dumps(late), '{"__Date__": "2026-10-25T01:30:00.000Z"}')

    def test_an_array_keeps_its_identity(self):
        first, second = loads(dumps([np.zeros(2)] * 2))
        self.assertIs(first, second)

    def test_nanoseconds_are_kept_or_refused(self):
        text = "1969-12-31T23:59:59.999000001"
        for value in (pd.Timestamp(text), np.datetime64(text), np.array(text, "M8[ns]")):
            with self.subTest(repr(value)):
                with self.assertRaisesRegex(EncodeError, "no nanoseconds: pass truncate_microseconds=True"):
                    dumps(value, assume_timezone=UTC)
                cut = dumps(value, assume_timezone=UTC, truncate_microseconds=True)
                self.assertEqual(cut, '{"__Date__": "1969-12-31T23:59:59.999Z"}')
                self.assertEqual(json.loads(dumps(value, exact=True)), {"__TemporalPlainDateTime__": text})
        for value in (pd.Timedelta(-1, "ns"), np.timedelta64(-1, "ns")):
            self.assertEqual(dumps(value, exact=True), '{"__TemporalDuration__": "-PT0.000000001S"}')

    def test_refusals(self):
        for value in (np.datetime64(1, "ps"), np.timedelta64(1, "M"), np.datetime64("10000-01-01"), np.complex64(1)):
            with self.subTest(repr(value)), self.assertRaisesRegex(EncodeError, r" at \$\[0\]$"):
                dumps([value], exact=True)

    def test_default_and_codecs_come_first(self):
        values = [np.int64(1), np.zeros(1), pd.Timestamp(NOON), pd.NA]
        self.assertEqual(loads(dumps(values, default=lambda value: "mine")), ["mine"] * 4)
        self.assertEqual(loads(dumps(values, default=json.JSONEncoder().default)), [1, [0], NOON, None])
        coder = Coder()
        coder.register_class(np.int64, encode=int, decode=np.int64)
        self.assertEqual(coder.dumps(np.int64(1)), '{"int64": 1}')


class Order(BaseModel):
    id: int
    total: Decimal = Decimal(0)
    tags: set[str] = set()
    _seen: int = 0

    @cached_property
    def label(self):
        return f"#{self.id}"


class Pydantic(unittest.TestCase):
    def setUp(self):
        self.coder = Coder()
        self.coder.register_class(Order)

    def assert_round_trip(self, model):
        self.coder.register_class(type(model))
        self.assertEqual(self.coder.loads(self.coder.dumps(model)), model)

    def test_a_model_is_its_fields(self):
        order = Order(id=1, tags={"a"})
        text = '{"Order": {"id": 1, "total": {"__RawNumber__": "0"}, "tags": {"__Set__": ["a"]}}}'
        self.assertEqual(self.coder.loads(text), order)
        self.assertEqual(order.label, "#1")
        self.assertEqual(self.coder.dumps(order), text)
        self.assertRaisesRegex(EncodeError, r"call coder.register_class\(Order\)", Coder().dumps, order)

    def test_it_is_validated(self):
        for fields in ('{"id": "nope"}', "{}", '{"id": "nope", "__pydantic_fields_set__": {"__Set__": []}}'):
            with self.assertRaisesRegex(DecodeError, r"(?s)Invalid Order.*\bid\b.* at \$\[0\]$") as caught:
                self.coder.loads(f'[{{"Order": {fields}}}]')
            self.assertIsInstance(caught.exception.__cause__, ValidationError)

    def test_undefined_leaves_the_default(self):
        self.assertEqual(self.coder.loads('{"Order": {"id": 1, "tags": {"__Undefined__": null}}}'), Order(id=1))

    def test_stored_text_with_every_attribute_opens(self):
        order = self.coder.loads(
            '{"Order": {"id": 1, "total": {"__RawNumber__": "0"}, "tags": {"__Set__": []}, "label": "#1", '
            '"__pydantic_extra__": null, "__pydantic_fields_set__": {"__Set__": ["id"]}, '
            '"__pydantic_private__": {"_seen": 3}}}'
        )
        expected = Order(id=1)
        expected._seen = 3
        self.assertEqual((order, order.model_fields_set), (expected, {"id"}))

    def test_aliases_and_extra_fields(self):
        class User(BaseModel):
            model_config = ConfigDict(extra="allow")
            user_id: int = Field(alias="userId")

        self.assert_round_trip(User(userId=1, more={2}))
        self.assertEqual(self.coder.loads('{"User": {"userId": 1}}'), User(userId=1))

    def test_an_excluded_field_is_not_written(self):
        @self.coder.register_class
        class Login(BaseModel):
            password: str = Field("", exclude=True)

        self.assertEqual(self.coder.dumps(Login(password="secret")), '{"Login": {}}')

    def test_kinds_of_models(self):
        class Page(BaseModel, Generic[T], frozen=True):
            rows: list[T]

        class Parsed(BaseModel):
            data: Base64Bytes
            settings: Json[list[int]]

        self.assert_round_trip(Page[Order](rows=[Order(id=1)]))
        self.assert_round_trip(RootModel[set[int]]({1}))
        self.assert_round_trip(Parsed(data=b"aGk=", settings="[1]"))

    def test_strict_stays_strict(self):
        color = enum.Enum("Color", {"RED": "red"}, type=str)

        class Strict(BaseModel, strict=True):
            key: UUID
            pair: tuple[int, int]
            frozen: frozenset[int]
            shade: color

        @self.coder.register_class
        class Count(BaseModel):
            n: StrictInt

        self.assert_round_trip(Strict(key=UUID(int=1), pair=(1, 2), frozen=frozenset([1]), shade=color.RED))
        self.assertRaisesRegex(DecodeError, "valid integer", self.coder.loads, '{"Count": {"n": "1"}}')

    def test_a_cycle(self):
        @self.coder.register_class
        class Person(BaseModel):
            age: int
            friends: list["Person"] = []

        ada, grace = Person(age=1), Person(age=2)
        ada.friends, grace.friends = [grace, ada], [ada]
        text = self.coder.dumps(ada)
        back = self.coder.loads(text)
        self.assertIs(back.friends[0].friends[0], back)
        self.assertRaisesRegex(DecodeError, "valid integer", self.coder.loads, text.replace('"age": 2', '"age": "x"'))
