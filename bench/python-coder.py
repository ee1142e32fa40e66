"""The Python half of python-coder.js. It prints the results of one job as JSON: `times` or `chain`."""

import json
import random
import resource
import sys
import time
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import pyjson_coder

ROUNDS = 11
START = datetime(2026, 1, 1, tzinfo=timezone.utc)


def record(i):
    return {
        "id": i,
        "name": f"Customer {i}",
        "active": i % 3 > 0,
        "score": i / 7,
        "created": START + timedelta(seconds=i * 1000, milliseconds=i),
        "tags": {"a", f"tag{i % 50}"},
        "balance": Decimal(i * 37) / 100,
        "address": {"city": "Lisbon", "zip": f"{i:05}"},
    }


def default(value):
    if isinstance(value, datetime):
        return {"__Date__": value.isoformat(timespec="milliseconds").replace("+00:00", "Z")}
    if isinstance(value, set):
        return {"__Set__": sorted(value)}
    if isinstance(value, Decimal):
        return {"__RawNumber__": str(value)}
    raise TypeError(value)


def object_hook(members):
    if "__Date__" in members:
        return datetime.fromisoformat(members["__Date__"].replace("Z", "+00:00"))
    if "__Set__" in members:
        return set(members["__Set__"])
    if "__RawNumber__" in members:
        return Decimal(members["__RawNumber__"])
    return members


def race(**rivals):
    """The median and the best time of each rival. They take turns in a random order."""
    times = {name: [] for name in rivals}
    for _ in range(ROUNDS):
        for name in random.sample(list(rivals), len(rivals)):
            start = time.perf_counter()
            rivals[name]()
            times[name].append((time.perf_counter() - start) * 1000)
    return {name: summarize(sorted(times[name])) for name in rivals}


def summarize(times):
    median = times[ROUNDS // 2]
    return {"ms": median, "best": times[0], "spread": (times[-1 - ROUNDS // 4] - times[ROUNDS // 4]) / 2 / median}


def both_ways(name, value, coder, default, object_hook):
    text = coder.dumps(value)
    assert text == json.dumps(value, default=default)
    assert coder.loads(text) == json.loads(text, object_hook=object_hook) == value
    return {
        f"`dumps`, {name}": race(json=lambda: json.dumps(value, default=default), pyjson=lambda: coder.dumps(value)),
        f"`loads`, {name}": race(
            json=lambda: json.loads(text, object_hook=object_hook), pyjson=lambda: coder.loads(text)
        ),
    }


@dataclass
class Customer:
    id: int
    name: str
    active: bool
    score: float
    created: datetime
    tags: set
    balance: Decimal
    address: dict


def default_with_class(value):
    return {"Customer": vars(value)} if isinstance(value, Customer) else default(value)


def object_hook_with_class(members):
    return Customer(**members["Customer"]) if "Customer" in members else object_hook(members)


def times():
    coder = pyjson_coder.Coder()
    rows = both_ways("dicts", [record(i) for i in range(10_000)], coder, default, object_hook)
    coder.register_class(Customer)
    customers = [Customer(**record(i)) for i in range(10_000)]
    return rows | both_ways("dataclasses", customers, coder, default_with_class, object_hook_with_class)


class Node:
    def __init__(self, id, next):
        self.id, self.next = id, next


def chain():
    """The peak size of this process, in MB, once it has written a linked list and read it back."""
    coder = pyjson_coder.Coder()
    coder.register_class(Node)
    head = None
    for i in range(200_000):
        head = Node(i, head)
    node = coder.loads(coder.dumps(head))
    for i in reversed(range(200_000)):
        assert node.id == i
        node = node.next
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


print(json.dumps({"times": times, "chain": chain}[sys.argv[1]]()))
