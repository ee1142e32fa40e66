// Generated documents of the kinds that the corpus lacks, and that a reader can be much slower on.
import { many, record } from './inputs.js';

/** Distinct, and of 19 digits, as the ids of Twitter and Discord are. */
const id = (i) => 1_152_921_504_606_846_977n + BigInt(i) * 4_194_319n;
const escaped = (text) => text.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);

const KINDS = {
  '64-bit ids': () => `[${many(50_000, id)}]`,
  'records with ids': () =>
    `[${many(8000, (i) => `{"id":${id(i)},"author_id":${id(i % 700)},"time_ns":${id(i * 977)},"text":"Note ${i}"}`)}]`,
  embeddings: () => JSON.stringify(many(40, (i) => ({ i, vector: many(1536, (k) => Math.sin(i * 1536 + k) / 8) }))),
  '30,000 keys': () => JSON.stringify(Object.fromEntries(many(30_000, (i) => [`token_${(i * 7919).toString(36)}`, i]))),
  escapes: () =>
    escaped(JSON.stringify(many(2000, (i) => ({ i, text: '色は匂へど散りぬるを、мягких булок'.repeat(4) })))),
  'a late NaN': () => `${JSON.stringify(many(5000, record)).slice(0, -1)},NaN]`,
  '60 keys': () => JSON.stringify(many(1000, (i) => Object.fromEntries(many(60, (k) => [`field_${k}`, i + k])))),
};

/** Through bytes, so that each text is one flat string, as it is from a file. */
export const kinds = () => Object.entries(KINDS).map(([name, make]) => [name, Buffer.from(make()).toString()]);
