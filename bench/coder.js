// node bench/coder.js   the coder beside its peers, each in a process of its own: on a tree, and on a graph of instances
import assert from 'node:assert/strict';
import * as devalue from 'devalue';
import superjson from 'superjson';
import { Coder, coder } from '../dist/coder/index.js';
import { dismissRivals, raceApart, rival, serve } from './apart.js';
import { many, record } from './inputs.js';
import { flatten } from './measure.js';
import { figure, ratioOf, table } from './report.js';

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

const WORKLOADS = {
  records: [records, '5,000 records, each with a Date, a Set, a Map and a bigint', ['devalue', 'superjson']],
  // superjson does not look for a Date or a Set inside an instance.
  orders: [orders, '5,000 orders that share customers and products, in three registered classes', ['devalue']],
};

/** This rival's ways to write and to read. */
function codecFor(classes, own) {
  if (rival === 'pyjson') return [own.dumps, own.loads];
  if (rival === 'superjson') return [superjson.stringify, superjson.parse];
  const byName = (convert) => Object.fromEntries(classes.map((Class) => [Class.name, convert(Class)]));
  const reducers = byName((Class) => (instance) => instance instanceof Class && { ...instance });
  const revivers = byName((Class) => (fields) => make(Class, fields));
  return [(value) => devalue.stringify(value, reducers), (text) => devalue.parse(text, revivers)];
}

if (rival) {
  serve(([workload, job]) => {
    const [value, classes, own] = WORKLOADS[workload][0]();
    const [write, read] = codecFor(classes, own);
    const writing = () => flatten(write(value));
    assert.deepEqual(read(writing()), value);
    return { action: job === 'writing' ? writing : () => read(writing()), answer: '' };
  });
} else {
  const rows = [];
  for (const [workload, [, title, peers]] of Object.entries(WORKLOADS)) {
    for (const job of ['writing', 'round trip']) {
      const { pyjson, ...others } = await raceApart(['pyjson', ...peers], [workload, job]);
      const ratio = (peer) => others[peer] && ratioOf({ [peer]: others[peer], pyjson }, 'pyjson');
      figure(`coder ${workload} ${job}`, ratio('devalue'));
      rows.push([
        title,
        job,
        `${pyjson.ms.toFixed(1)} ms`,
        ratio('devalue').toFixed(2),
        ratio('superjson')?.toFixed(2),
      ]);
    }
  }
  dismissRivals();
  console.log(table(['value', 'job', '`Coder`', "times devalue's", "times superjson's"], rows));
}
