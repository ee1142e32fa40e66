// Shows how to say here what someone has written in jq's language. A hint is given only if its parts parse.
import { formatKey } from '../../core/paths.js';
import { parsePath } from '../../jsonpath/parser.js';
import { BARE_NAME, STRING, segmentsOf, splitOutside } from '../../jsonpath/spellings.js';

export const shellWord = (word: string): string =>
  /^[\w.,/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function parses(path: string): boolean {
  try {
    return Boolean(parsePath(path));
  } catch {
    return false;
  }
}

const WORDS: Record<string, string> = { and: '&&', or: '||', not: '!', '=': '==', '===': '==', '!==': '!=' };
const KEYWORDS = /^(?:true|false|null|-?\d.*)$/;
const FILTER_TOKEN = new RegExp(`${STRING}|[!=<>]=*|[\\w-]+\\(|([@.]?)(\\.?${BARE_NAME}(?:\\.${BARE_NAME})*)`, 'gs');
/** jq's tests of a string, whose argument here is plain text or else already a pattern. */
const STRING_TEST = /([@.][\w.-]*)\s*\|\s*(test|contains|startswith|endswith)\(\s*"([\w ]*|(?<=test\(")[^"]*)"\s*\)/g;

/** An expression of jq or SQL as an RFC 9535 filter, if that is all it takes. */
export function filterFor(expression: string): string | undefined {
  let isAfterOperator = false;
  const filter = expression
    .replace(/^\s*select\((.*)\)\s*$/s, '$1')
    .replace(STRING_TEST, (_, path, test, text) => {
      const pattern = `${test === 'startswith' ? '^' : ''}${text}${test === 'endswith' ? '$' : ''}`;
      return `search(${path}, "${pattern}")`;
    })
    .replace(/\(?([@.][\w.-]*)\s*\|\s*length\)?/g, 'length($1)')
    .replace(/(?<![\w\]@)"'])\.(?=[\s)=<>!,]|$)/g, '@')
    .replace(FILTER_TOKEN, (token, start: string | undefined, names: string | undefined, at: number, text: string) => {
      const isValue = isAfterOperator && !start;
      isAfterOperator = /^[!=<>]=+$|^[=<>]$/.test(token);
      if (Object.hasOwn(WORDS, token.toLowerCase())) return WORDS[token.toLowerCase()];
      if (names === undefined || KEYWORDS.test(token)) return token;
      if (isValue) return JSON.stringify(token);
      const keys = names.replace(/^\./, '').split('.');
      return (text[at - 1] === ']' ? '' : '@') + keys.map(formatKey).join('');
    });
  return parses(`$[?${filter}]`) ? filter : undefined;
}

/** The members that `{a, b: .b}` or `.a, .b` pick, as `--fields` takes them. */
function fieldsFor(list: string): string | undefined {
  const fields = splitOutside(list, ',').map((item) => item.replace(/^(?:[\w-]+\s*:\s*)?\./, ''));
  const field = new RegExp(`^${BARE_NAME}(?:\\.${BARE_NAME})*$`);
  return fields.every((item) => field.test(item)) ? fields.join(',') : undefined;
}

/** A call of `pyjson query` that is being put together from the stages of a pipeline. */
class Call {
  private path = '$';
  private readonly flags = new Map<string, string | undefined>();

  /** Returns whether the stage has an equivalent here. */
  add(stage: string): boolean {
    const { flags } = this;
    const [, name, argument] = /^(select|map|first|limit)\((.*)\)$/s.exec(stage) ?? [];
    const inner = /^\[(.*)\]$|^\{(.*)\}$/s.exec(stage);
    const segments = stage.startsWith('.') ? segmentsOf(stage) : undefined;
    if (segments !== undefined) return this.descend(segments);
    if (stage === '..') return this.descend('..*');
    if (stage === '@csv' || stage === '@tsv') return this.set('--to', stage.slice(1));
    if (stage === 'length') return (flags.delete('--to') || this.descend('[*]')) && this.set('--count');
    if (name === 'select') return !flags.has('--fields') && this.where(filterFor(argument));
    if (name === 'map') return this.descend('[*]') && this.addAll(argument) && this.set('--to', 'array');
    if (name === 'first') return this.addAll(argument) && this.set('--limit', '1');
    if (name === 'limit') {
      const [, count, rest] = /^\s*(\d+)\s*;(.*)$/s.exec(argument) ?? [];
      return count !== undefined && this.addAll(rest) && this.set('--limit', count);
    }
    const list = inner?.[1] ?? inner?.[2] ?? stage;
    const isList = inner?.[2] !== undefined || splitOutside(list, ',').length > 1;
    const fields = isList && !flags.has('--fields') ? fieldsFor(list) : undefined;
    if (fields) return this.set('--fields', fields);
    if (inner?.[1] !== undefined) return this.addAll(inner[1]) && this.set('--to', 'array');
    const sliced = /^\..*:[\s\d-]*\]$/s.test(stage) ? segmentsOf(`${stage}[]`) : undefined;
    return sliced !== undefined && this.descend(sliced) && this.set('--to', 'array');
  }

  addAll(pipeline: string): boolean {
    return splitOutside(pipeline, '|').every((stage) => this.add(stage));
  }

  private set(flag: string, value?: string): true {
    this.flags.set(flag, value);
    return true;
  }

  private where(filter: string | undefined): boolean {
    const earlier = this.flags.get('--where');
    return filter !== undefined && this.set('--where', earlier ? `(${earlier}) && (${filter})` : filter);
  }

  private descend(segments: string): boolean {
    const { flags } = this;
    const filter = flags.get('--where');
    if (flags.size > (filter ? 1 : 0)) return false;
    if (filter && !this.path.endsWith('[*]')) {
      const field = fieldsFor(segments);
      return field !== undefined && this.set('--fields', field);
    }
    if (filter) this.path = `${this.path.slice(0, -3)}[?${filter}]`;
    flags.clear();
    this.path += segments;
    return true;
  }

  toString(): string {
    const words = [this.path, ...[...this.flags].flat().filter((word) => word !== undefined)];
    return parses(this.path) ? `pyjson query ${words.map(shellWord).join(' ')}` : '';
  }
}

const OVERVIEW = `A path only selects. To filter use --where '@.n > 1', to pick members --fields a,b, to count --count,
to collect --to array, and to see the keys pyjson --paths. To compute or sort, pipe the results to jq.`;

/** What to tell someone who has given a jq program as a path. */
export function hintForProgram(program: string): string {
  const call = new Call();
  const text = call.addAll(program) ? `${call}` : '';
  return text ? `Here that is: ${text}` : OVERVIEW;
}
