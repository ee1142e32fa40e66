// node --expose-gc bench/coder.js   the coder beside its peers, there and back: on a tree, and on a graph of instances
import assert from 'node:assert/strict';
import * as devalue from 'devalue';
import superjson from 'superjson';
import { Coder, coder } from '../dist/coder/index.js';
import { many, record } from './inputs.js';
import { flatten, race } from './measure.js';
import { figure, table } from './report.js';

/** Records with a Date, a Set, a Map and a bigint each. Nothing is shared, and no codec is registered. */
function records() {
  const value = many(5000, (i) => ({
    ...record(i),
    created: new Date(1.7e12 + i * 1e6),
    tags: new Set(['a', `tag${i % 50}`]),
    counts: new Map([
      ['views', i],
      ['likes', i % 7],
    ]),
    serial: 2n ** 64n + BigInt(i),
  }));
  return [value, [], coder];
}

class Customer {}
class Product {}
class Order {}
const make = (Class, fields) => Object.assign(Object.create(Class.prototype), fields);

/** Instances of three registered classes. The orders share their customers and products. */
function orders() {
  const customers = many(500, (i) => make(Customer, record(i)));
  const products = many(200, (i) => make(Product, { sku: `SKU-${i}`, price: i + 0.99, tags: new Set([`t${i % 9}`]) }));
  const value = many(5000, (i) =>
    make(Order, {
      id: i,
      placed: new Date(1.7e12 + i * 1e6),
      customer: customers[(i * 7) % customers.length],
      lines: many(1 + (i % 3), (k) => ({ product: products[(i + k * 31) % products.length], quantity: k + 1 })),
    }),
  );
  const classes = [Customer, Product, Order];
  return [value, classes, classes.reduce((own, Class) => own.registerClass(Class), new Coder())];
}

function times([value, classes, own]) {
  const byName = (convert) => Object.fromEntries(classes.map((Class) => [Class.name, convert(Class)]));
  const reducers = byName((Class) => (instance) => instance instanceof Class && { ...instance });
  const revivers = byName((Class) => (fields) => make(Class, fields));
  const rivals = {
    pyjson: () => own.loads(flatten(own.dumps(value))),
    devalue: () => devalue.parse(flatten(devalue.stringify(value, reducers)), revivers),
    // It does not look for a Date or a Set inside an instance.
    ...(classes.length === 0 && { superjson: () => superjson.parse(flatten(superjson.stringify(value))) }),
  };
  for (const roundTrip of Object.values(rivals)) assert.deepEqual(roundTrip(), value);
  return race(rivals, { rounds: 11, turnMs: 100 });
}

const rows = [];
for (const [name, workload] of [
  ['5,000 records, each with a Date, a Set, a Map and a bigint', records],
  ['5,000 orders that share customers and products, in three registered classes', orders],
]) {
  const { pyjson, ...peers } = await times(workload());
  figure(`coder ${workload.name}`, peers.devalue.ms / pyjson.ms);
  const lead = (peer) => (peer ? `${(peer.ms / pyjson.ms).toFixed(2)}×` : '');
  rows.push([name, `${pyjson.ms.toFixed(1)} ms`, lead(peers.devalue), lead(peers.superjson)]);
}
console.log(table(['there and back', '`Coder`', 'speed over devalue', 'speed over superjson'], rows));
