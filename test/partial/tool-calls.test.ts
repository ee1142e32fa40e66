// Runs the recipe of docs/reference/partial.md against a server that sends the events of each API.
import { expect, test } from 'vitest';
import { recipesOf } from '../support/recipes.js';
import { serve } from '../support/server.js';

const { modules, typeErrors } = await recipesOf('reference/partial', ['eventsource-parser']);

async function read(events) {
  const url = await serve((_, response) => {
    response.writeHead(200, { 'content-type': 'text/event-stream' });
    for (const event of events) {
      if (event.type) response.write(`event: ${event.type}\n`);
      response.write(`data: ${typeof event === 'string' ? event : JSON.stringify(event)}\n\n`);
    }
    response.end();
  });
  const shown = {};
  const show = (id, args) => {
    shown[id] = [...(shown[id] ?? []), args];
  };
  return { calls: await modules.toolCalls.readToolCalls(await fetch(url), show), shown };
}

const chunk = (delta, reason = null) => ({ choices: [{ index: 0, delta, finish_reason: reason }], usage: null });
const opening = (index, id, name) =>
  chunk({ tool_calls: [{ index, id, type: 'function', function: { name, arguments: '' } }] });
const more = (index, text) => chunk({ tool_calls: [{ index, function: { arguments: text } }] });
const OPENAI = [
  chunk({ role: 'assistant', content: null }),
  opening(0, 'a', 'forecast'),
  more(0, '{"city": "Ber'),
  opening(1, 'b', 'order'),
  more(1, '{"id": 9007199254'),
  more(0, 'lin"}'),
  more(1, '740993}'),
  opening(2, 'c', 'now'),
  chunk({}, 'tool_calls'),
  { choices: [], usage: { total_tokens: 9 } },
  '[DONE]',
];

const block = (index, content, ...deltas) => [
  { type: 'content_block_start', index, content_block: content },
  ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
  { type: 'content_block_stop', index },
];
const tool = (index, type, id, name, ...texts) =>
  block(
    index,
    { type, id, name, input: {} },
    ...['', ...texts].map((text) => ({ type: 'input_json_delta', partial_json: text })),
  );
const stop = (reason) => ({ type: 'message_delta', delta: { stop_reason: reason, stop_sequence: null } });
const ANTHROPIC = [
  { type: 'message_start', message: { content: [], stop_reason: null } },
  ...block(0, { type: 'text', text: '' }, { type: 'text_delta', text: 'Let me look.' }),
  { type: 'ping' },
  ...tool(1, 'server_tool_use', 's', 'web_search', '{"query": "x"}'),
  ...tool(2, 'tool_use', 'a', 'forecast', '{"city": "Ber', 'lin"}'),
  ...tool(3, 'tool_use', 'b', 'order', '{"id": 9007199254', '740993}'),
  ...tool(4, 'tool_use', 'c', 'now'),
  stop('tool_use'),
  { type: 'message_stop' },
];

test.each([
  ['OpenAI', OPENAI],
  ['Anthropic', ANTHROPIC],
])('parallel calls from %s, one without arguments', async (_, events) => {
  const id = 9007199254740993n;
  expect(await read(events)).toEqual({
    calls: [
      { id: 'a', name: 'forecast', args: { city: 'Berlin' } },
      { id: 'b', name: 'order', args: { id } },
      { id: 'c', name: 'now', args: {} },
    ],
    shown: { a: [{ city: 'Ber' }, { city: 'Berlin' }], b: [{}, { id }] },
  });
});

test.each([
  ['the connection ends before the arguments', OPENAI.slice(0, 2), /stopped early/],
  ['the tokens run out', [...OPENAI.slice(0, 3), chunk({}, 'length'), '[DONE]'], /early: length/],
  ['they run out before the arguments', [...tool(0, 'tool_use', 'a', 'now'), stop('max_tokens')], /early: max_tokens/],
  [
    'an error event comes',
    [...ANTHROPIC.slice(0, -3), { type: 'error', error: { message: 'Overloaded' } }],
    /Overloaded/,
  ],
  [
    'the arguments are invalid',
    [opening(0, 'a', 'f'), more(0, '{a'), more(0, ': 1}'), chunk({}, 'stop')],
    /property name/,
  ],
])('no call is returned if %s', (_, events, message) => expect(read(events)).rejects.toThrow(message));

test('the recipe is strict TypeScript', () => expect(typeErrors()).toBe(''));
