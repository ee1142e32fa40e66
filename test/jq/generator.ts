// Seeded jq programs and inputs. Keys and values come from a small set, so that most lookups find something.
export const SEED = Number(process.env.PYJSON_SEED ?? 1);

const words = (text) => text.trim().split(/\s+/);
const lines = (text) => text.trim().split(/\s*(?:\n|¦)\s*/);

const SCALARS = [...words('null true false 0 1 2 3 -1 1.5 -2.25 10 "" "a" "b" "ab" "a,b" "1" "é😀"'), '"a b"'];

const NULLARY =
  words(`length keys keys_unsorted type not add any all sort unique min max reverse flatten floor abs tostring
  tojson fromjson tonumber to_entries from_entries explode implode ascii_upcase first last values scalars arrays objects
  numbers strings paths tostream transpose empty error trim utf8bytelength @csv @tsv @html @sh @base64 @uri`);

/** `E` is any expression, `P` a path, `K` a key, `N` a small number, and `B` a body that sees the variable `$v`. */
const FORMS = lines(`
  E | E ¦ E | E ¦ P | E ¦ P | E ¦ E, E ¦ [E] ¦ [E, E] ¦ {a: E} ¦ {a: E, b: E} ¦ {(E | tostring): E} ¦ {a, c: E} ¦ {(E // "d"): E} ¦ "x\\(E)y\\(E)"
  E + E ¦ E + E ¦ E - E ¦ E * N ¦ E / E ¦ E % E ¦ E == E ¦ E != E ¦ E < E ¦ E >= E ¦ E and E ¦ E or E ¦ E // E ¦ E == 1 ¦ E > "a"
  if E then E else E end ¦ if E then E end ¦ if E then E elif E then E else E end ¦ try E catch E ¦ E? ¦ E? ¦ try error(E) catch E
  E[E] ¦ E[E]? ¦ E[] ¦ E[]? ¦ E.a ¦ E.b? ¦ E[N:N] ¦ E[:E]
  E as $v | B ¦ . as $v | B ¦ E as [$v] | B ¦ E as {a: $v} | B ¦ E as {b: [$w, $v]} | B ¦ [E as [$v] ?// {a: $v} ?// $v | B]
  reduce E as $v (first(E); B) ¦ reduce P as $v (.; B) ¦ foreach E as $v (first(E); B) ¦ foreach P as $v (.; B; B)
  label $out | E | if E then break $out else E end
  def f: E; E | f ¦ def f(g): E | g; f(E) ¦ def f($v): B; f(E) ¦ def f(g; $v): [g, B]; f(E; E)
  def f($n): if $n > 0 then E | f($n - 1) else . end; f(2)
  P = E ¦ P |= E ¦ P |= E ¦ P += E ¦ P -= E ¦ P //= E ¦ del(P) ¦ del(P, P) ¦ path(P) ¦ pick(P) ¦ [paths(E)] ¦ getpath([K, K]) ¦ setpath([K]; E)
  delpaths([[K], [K, K]]) ¦ map(E) ¦ map(E) ¦ map_values(E) ¦ select(E) ¦ select(E) ¦ with_entries(.value |= E) ¦ walk(E?) ¦ has(K) ¦ has(E)
  sort_by(E) ¦ group_by(E) ¦ unique_by(E) ¦ min_by(E) ¦ max_by(E) ¦ any(E) ¦ all(E; E) ¦ add(E) ¦ INDEX(E) ¦ IN(E) ¦ contains(E) ¦ inside(E)
  first(E) ¦ last(E) ¦ limit(N; E) ¦ skip(N; E) ¦ nth(N; E) ¦ isempty(E) ¦ range(N) ¦ range(N; N) ¦ limit(4; recurse(E))
  indices(E) ¦ join(E) ¦ split(E) ¦ ltrimstr(E) ¦ startswith(E) ¦ test("a|1") ¦ gsub("(?<a>[ab])"; E) ¦ fromstream(E | tostream)`);

const PATHS =
  lines(`P.a ¦ P.b ¦ P[K] ¦ P[] ¦ P[]? ¦ P.a? ¦ P[N:N] ¦ P[N]? ¦ P | P ¦ P, P ¦ P // P ¦ P | select(E) ¦ first(P) ¦ P?
  if E then P else P end ¦ limit(N; P) ¦ E as $v | P ¦ def f: P; f ¦ def f(g): g | P; f(P) ¦ getpath([K])`);
const SHORT_PATHS = words('. . .a .a .b .c .[] .[]? .[0] .[-1] .a.b .a[]? .. .[1:]');

/** A generator of programs and inputs. `leaves` are further expressions to use, such as `input`. */
export function jqGenerator(seed, leaves = []) {
  let state = seed;
  const below = (n) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  };
  const pick = (list) => list[below(list.length)];

  function input(depth = 3) {
    const kind = depth === 0 ? 0 : depth === 3 ? 2 + below(8) : below(8);
    if (kind < 3) return pick(SCALARS);
    if (kind < 5) return `[${Array.from({ length: below(5) }, () => input(depth - 1))}]`;
    const keys = pick(['abc', 'cab', 'ba', 'adb', 'a', 'bc', 'dcba', '']);
    return `{${[...keys].map((key) => `"${key}":${input(depth - 1)}`)}}`;
  }

  const fill = (form, depth, hasVariable) =>
    form.replace(/(?<![A-Za-z])[EPKNB](?![A-Za-z])/g, (hole) => {
      if (hole === 'K') return pick(words('"a" "b" "c" 0 1 -1'));
      if (hole === 'N') return pick(words('0 1 1 2 3 -1'));
      if (hole === 'P')
        return `(${depth > 0 && below(2) ? fill(pick(PATHS), depth - 1, hasVariable) : pick(SHORT_PATHS)})`;
      return `(${program(depth - 1, hasVariable || hole === 'B')})`;
    });

  function program(depth = 3, hasVariable = false) {
    if (depth > 0 && below(8) > 0) return fill(pick(FORMS), depth, hasVariable);
    const variables = hasVariable ? [words('$v $v $v.a $v[]?')] : [];
    return pick(
      pick([
        SHORT_PATHS,
        SHORT_PATHS,
        SCALARS,
        NULLARY,
        ['[]', '{}', '[1,2]', '.'],
        ...variables,
        ...variables,
        ...(leaves.length > 0 ? [leaves] : []),
      ]),
    );
  }

  return { program, input, pick, fill: (form, depth = 2) => fill(form, depth, false) };
}
