// `strptime` in the C locale. As in jq, a time zone is read and then ignored.
import { COMPOSITES, daysOf, localOffset, MONTHS, modulo, type Time, toTime, WEEKDAYS, weekdayOf } from './calendar.js';

type Field = keyof Time | 'hour12' | 'shortYear' | 'century' | 'sundayWeek' | 'mondayWeek' | 'ignored';

/** The field, the least and the greatest value, and what to add to it. */
const NUMBERS: Record<string, [Field, number, number, number?]> = {
  C: ['century', 0, 99],
  d: ['day', 1, 31],
  e: ['day', 1, 31],
  g: ['ignored', 0, 99],
  G: ['ignored', 0, 9999],
  H: ['hour', 0, 23],
  I: ['hour12', 1, 12],
  j: ['yearDay', 1, 366, -1],
  k: ['hour', 0, 23],
  l: ['hour12', 1, 12],
  m: ['month', 1, 12, -1],
  M: ['minute', 0, 59],
  S: ['second', 0, 61],
  u: ['weekday', 1, 7],
  U: ['sundayWeek', 0, 53],
  V: ['ignored', 0, 53],
  w: ['weekday', 0, 6],
  W: ['mondayWeek', 0, 53],
  y: ['shortYear', 0, 99],
  Y: ['year', 0, 9999],
};

/** What jq leaves in the fields that a text does not settle. */
const UNKNOWN = { weekday: 8, yearDay: 367 };

const SPACES = /[\t-\r ]*/y;
const DIGITS = /\d+/y;

class TimeParser {
  pos = 0;
  private readonly fields: Partial<Record<Field, number>> = {};
  private isAfternoon = false;

  constructor(private readonly text: string) {}

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.pos;
    const found = pattern.exec(this.text)?.[0];
    this.pos += found?.length ?? 0;
    return found;
  }

  follow(format: string): boolean {
    for (const [char, letter] of format.matchAll(/%[-_0^#]*\d*[EO]?(.?)|./gs)) {
      if (letter !== undefined) {
        if (!this.directive(letter)) return false;
      } else if (/[\t-\r ]/.test(char)) this.take(SPACES);
      else if (this.text[this.pos++] !== char) return false;
    }
    return true;
  }

  private directive(letter: string): boolean {
    if (letter in NUMBERS) return this.number(...NUMBERS[letter]);
    if (letter in COMPOSITES) return this.follow(COMPOSITES[letter]);
    switch (letter) {
      case 'a':
      case 'A':
        return this.name('weekday', WEEKDAYS);
      case 'b':
      case 'B':
      case 'h':
        return this.name('month', MONTHS);
      case 'p': {
        const half = this.take(/[ap]m/iy);
        this.isAfternoon = half?.toLowerCase() === 'pm';
        return half !== undefined;
      }
      case 's': {
        const seconds = Number(this.take(DIGITS));
        Object.assign(this.fields, toTime(seconds + localOffset(seconds)));
        return seconds < 2 ** 55;
      }
      case 'z':
        return this.take(/[\t-\r ]*(?:Z|[+-]\d\d(?::?[0-5]\d|(?!:?\d)))/y) !== undefined;
      case 'Z':
        return this.take(/[\t-\r ]*[^\t-\r ]*/y) !== undefined;
      case 'n':
      case 't':
        return this.take(SPACES) !== undefined;
      default:
        return letter === '%' && this.take(/%/y) !== undefined;
    }
  }

  /** Takes digits for as long as one more could fit. */
  private number(field: Field, least: number, most: number, shift = 0): boolean {
    this.take(SPACES);
    const start = this.pos;
    let value = 0;
    while (this.pos - start < `${most}`.length && value * 10 <= most && /\d/.test(this.text[this.pos] ?? '')) {
      value = value * 10 + Number(this.text[this.pos++]);
    }
    this.fields[field] = field === 'weekday' ? value % 7 : value + shift;
    if (field === 'hour') this.fields.hour12 = undefined;
    if (field === 'year') this.fields.shortYear = undefined;
    return this.pos > start && value >= least && value <= most;
  }

  private name(field: Field, names: string[]): boolean {
    const rest = this.text.slice(this.pos, this.pos + 9).toLowerCase();
    const found = names.findIndex((name) => rest.startsWith(name.slice(0, 3).toLowerCase()));
    if (found < 0) return false;
    this.pos += rest.startsWith(names[found].toLowerCase()) ? names[found].length : 3;
    this.fields[field] = found;
    return true;
  }

  private year(): number | undefined {
    const { year, shortYear, century } = this.fields;
    if (century !== undefined) return 100 * century + (shortYear ?? 0);
    return shortYear === undefined ? year : shortYear + (shortYear < 69 ? 2000 : 1900);
  }

  time(): Time {
    const { fields } = this;
    const { hour12, minute = 0, second = 0, sundayWeek, mondayWeek } = fields;
    const hour = hour12 === undefined ? (fields.hour ?? 0) : (hour12 % 12) + (this.isAfternoon ? 12 : 0);
    const year = this.year() ?? 1900;
    const newYear = daysOf(year, 0, 1);
    let { month, day, weekday, yearDay } = fields;
    const week = sundayWeek ?? mondayWeek;
    const hasWeek = week !== undefined && weekday !== undefined;
    if (hasWeek) {
      const firstDay = sundayWeek === undefined ? 1 : 0;
      yearDay ??= modulo(firstDay - weekdayOf(newYear), 7) + 7 * (week - 1) + modulo((weekday as number) - firstDay, 7);
    }
    const hasDate = hasWeek || (this.year() ?? month ?? day) !== undefined;
    if (hasDate && yearDay !== undefined) {
      const date = toTime((newYear + yearDay) * 86_400);
      month ??= date.month;
      day ??= date.day;
    }
    const days = daysOf(year, month ?? 0, day ?? 0);
    weekday ??= hasDate ? weekdayOf(days) : UNKNOWN.weekday;
    yearDay ??= hasDate ? days - newYear : UNKNOWN.yearDay;
    return { year, month: month ?? 0, day: day ?? 0, hour, minute, second, weekday, yearDay };
  }
}

export function strptime(text: string, format: string): { time: Time; rest: string } | undefined {
  const parser = new TimeParser(text);
  return parser.follow(format) ? { time: parser.time(), rest: text.slice(parser.pos) } : undefined;
}
