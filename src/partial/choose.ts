// Decides which candidate is the answer. It may be one that cannot be read: an error is better than a value that was
// not meant.
import { type Candidate, Setting } from './candidates.js';
import { CONTEXT, hasData, hasQuotes, isCitation, isSubscript, standsOut, textBefore } from './patterns.js';

export interface Choice {
  readonly answer: Candidate;
  /** Whether it may as well be a remark, so that repairing it could give a value that was not meant. */
  readonly isUncertain?: boolean;
}

/** How much of a long candidate is compared or searched, which keeps the time linear. */
const SAMPLE = 2000;
/** What stands for a value in a description of a format, such as `{"age": <number>}`. */
const PLACEHOLDER =
  /:\s*\[?\s*(?:\.\.\.|…|<\w|(?:string|str|number|int|integer|float|bool|boolean)\b)|[\w"]\s*\|\s*[\w"]/;
const STRING_OR_COMMENT = /"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\\n])*'|“[^”]*”|(\/\/.*|# .*|\/\*[\s\S]*?\*\/)/g;
/** In an outline: braces without a key and its value, as in `{"a", "b"}`. */
const SET = /^\{(?!\s*""\s+\S)[^:[{]*\}$/;
/** An array of numbers and keywords, which `[1, p. 3]` and `[1, 2, ...]` are not. */
const LITERALS = /^\[(?:[[\]\s,]|[-+]?\.?\d(?:[\d_]|\.(?!\.)|e[-+]?)*(?![\d_.+-])|true|false|null|none|nan)+$/i;
const FIRST_KEY = /^[[\s]*\{\s*["'“]?([^"'”:\n]{1,80})["'”]?\s*:/;
/** `In JSON format:` introduces an answer, and `Format:` an example. */
const INTRODUCES_EXAMPLE =
  /(?:\b(?:example|e\.g\.|for instance|you sent)|(?:^|[.\n])\W*(?:\w+ )?(?<!json )(?:format|schema|template|input)\b)[^.\n]{0,30}\s*(?:```\w*\s*)?$/i;
const CORRECTS = /\b(?:sorry|oops|wait|apolog|correct|fix|(?:in)?valid|proper|actual|again|instead|mean)/i;

const lengthOf = ({ start, end }: Candidate): number => end - start;

/** A block of code that is not valid JSON counts for no more than prose. */
const rankOf = ({ isCode, setting }: Candidate): Setting => (isCode ? Setting.Prose : setting);

/** The order of preference: fences first, and then the longest. Sorting is stable, so the first wins a tie. */
const byPreference = (a: Candidate, b: Candidate): number => b.setting - a.setting || lengthOf(b) - lengthOf(a);

/** Leaves out what differs between JSON and the same value in Python or JavaScript. */
const spelling = (json: string): string =>
  json
    .replace(/["'“”,\s]/g, '')
    .toLowerCase()
    .replaceAll('none', 'null');

export class Chooser {
  constructor(
    private readonly text: string,
    private readonly candidates: readonly Candidate[],
  ) {}

  /** `fits` is asked about complete candidates in the order of preference, until it accepts one. */
  choose(fits: (candidate: Candidate) => boolean): Choice | undefined {
    const complete = this.candidates.filter(({ state }) => state === 'complete');
    const isIndex = (candidate: Candidate): number => Number(this.isIndex(candidate));
    complete.sort((a, b) => isIndex(a) - isIndex(b) || byPreference(a, b));
    const [first] = complete;
    // A citation fits a schema for arrays of numbers, but is no substitute for an array that does not.
    const eligible = complete.filter(
      (other) => other === first || !this.isAside(other) || this.isAside(first) || !this.opensAlike(first, other),
    );
    const best = eligible.find(fits);
    const choice = best ? this.challenge(best, eligible, fits) : this.withoutFit(first);
    const cut = this.candidates.at(-1);
    if (cut?.state !== 'cut') return choice;
    return !choice || this.isCutAnswer(cut, choice.answer) ? { answer: cut } : choice;
  }

  private source({ start, end }: Candidate): string {
    return this.text.slice(start, end);
  }

  private opensAlike(a: Candidate, b: Candidate): boolean {
    return this.text[a.start] === this.text[b.start];
  }

  private sharesKey(a: Candidate, b: Candidate): boolean {
    const key = FIRST_KEY.exec(this.source(a).slice(0, CONTEXT))?.[1];
    return key !== undefined && this.source(b).slice(0, SAMPLE).replace(/["'”]/g, '').includes(`${key}:`);
  }

  private isIndex(candidate: Candidate): boolean {
    const { start, setting } = candidate;
    return setting === Setting.Prose && isSubscript(this.text, start) && !this.source(candidate).includes(',');
  }

  /** Whether it is such as `[2]`, `{}`, `row["id"]` or the text of a link, within a sentence or before one. */
  private isAside(candidate: Candidate): boolean {
    const { start, end, setting } = candidate;
    if (this.isIndex(candidate) || this.text.startsWith('](', end - 1)) return true;
    if (setting !== Setting.Prose || !isCitation(this.source(candidate))) return false;
    return !standsOut(this.text, start) || /^[ \t:]+\S/.test(this.text.slice(end, end + CONTEXT));
  }

  private isInlineCode({ start }: Candidate): boolean {
    return /(?<!:\**\s*)`$/.test(textBefore(this.text, start));
  }

  /** Its start, with empty strings and no comments, whose content could mislead. */
  private outline(broken: Candidate): string {
    return this.source(broken)
      .slice(0, SAMPLE)
      .replace(STRING_OR_COMMENT, (token, comment) => (comment ? '' : token === '"..."' ? '"…"' : '""'));
  }

  /** Whether it describes a format, is part of a program, or is a set. */
  private isSketch(broken: Candidate): boolean {
    if (broken.isCode && broken.setting === Setting.Prose) return true;
    const outline = this.outline(broken);
    return SET.test(outline) || PLACEHOLDER.test(outline) || (outline.includes('"…"') && outline.includes('...'));
  }

  /** Whether broken JSON could be meant as an answer, which braces in prose are not. */
  private isAttempt(broken: Candidate): boolean {
    if (this.isSketch(broken)) return false;
    if (broken.setting !== Setting.Prose || lengthOf(broken) > SAMPLE) return true;
    return hasData(this.source(broken)) || LITERALS.test(this.outline(broken));
  }

  /** The choice if no complete candidate fits. `unfit` is the most preferred of them. */
  private withoutFit(unfit: Candidate | undefined): Choice | undefined {
    const broken = this.candidates.filter(({ state }) => state === 'broken').sort(byPreference);
    const attempts = broken.filter((candidate) => this.isAttempt(candidate));
    const [first] = attempts;
    if (unfit) {
      const isOtherValue = first && first.setting >= unfit.setting && !this.sharesKey(unfit, first);
      if (!isOtherValue || !hasQuotes(this.source(first))) return this.challenge(unfit, [], () => false);
    }
    if (!first) return broken[0] && { answer: broken[0], isUncertain: !standsOut(this.text, broken[0].start) };
    const choice = this.laterAttempt(first) ?? { answer: first };
    const { answer } = choice;
    // Between unlike attempts of about one length, a repair would be a guess at which is the answer.
    const isRival = (other: Candidate): boolean =>
      other !== answer &&
      rankOf(other) >= rankOf(answer) &&
      (answer !== first || answer.isCode || 2 * lengthOf(other) > lengthOf(answer)) &&
      !this.sharesKey(other, answer);
    return attempts.some(isRival) ? { answer, isUncertain: true } : choice;
  }

  /** Lets broken JSON displace `best`, unless one of `complete` corrects it in turn. */
  private challenge(best: Candidate, complete: Candidate[], fits: (candidate: Candidate) => boolean): Choice {
    const rival = this.laterAttempt(best) ?? this.earlierAttempt(best);
    if (!rival) return { answer: best };
    const correction = complete.find(
      (other) => other.start >= rival.answer.end && this.corrects(other, rival.answer) && fits(other),
    );
    return correction ? { answer: correction } : rival;
  }

  /** The last broken candidate that makes `best` look like an example or a draft. */
  private laterAttempt(best: Candidate): Choice | undefined {
    const later = this.candidates.filter(
      (other) => other.state === 'broken' && other !== best && other.end > best.start,
    );
    if (later.length === 0) return undefined;
    const bestSource = this.source(best);
    const [bestSpelling, isBestQuoted] = [spelling(bestSource), hasQuotes(bestSource)];
    const mayCite = best.setting === Setting.Prose && isCitation(bestSource);
    const isWeak = best.state === 'complete' && (best.isCode || mayCite || this.isAside(best));
    for (const broken of later.reverse()) {
      // A fence that holds `best` and more.
      if (broken.start <= best.start) return { answer: broken };
      const json = this.source(broken);
      const sharesKey = this.sharesKey(best, broken);
      if (sharesKey ? this.isSketch(broken) : !this.isAttempt(broken)) continue;
      if (spelling(json) === bestSpelling) continue;

      const isAnnounced = standsOut(this.text, broken.start);
      const isProminent = isAnnounced || lengthOf(broken) > lengthOf(best);
      const isAlike = sharesKey || (this.opensAlike(best, broken) && hasQuotes(json) === isBestQuoted);
      if (isWeak) return { answer: broken, isUncertain: !isProminent && !isAlike };
      if (broken.isCode ? !isAlike : !sharesKey && this.isInlineCode(broken)) continue;
      if (broken.setting < best.setting) {
        if (isAlike && isProminent) return { answer: broken, isUncertain: broken.setting === Setting.Prose };
        continue;
      }
      const hasMore = (isProminent && hasQuotes(json)) || (!isBestQuoted && json[0] === '{');
      if (isAlike || isAnnounced || hasMore || broken.setting > best.setting)
        return { answer: broken, isUncertain: !isProminent };
    }
    return undefined;
  }

  /** The preferred broken candidate that `best` follows, but does not correct. */
  private earlierAttempt(best: Candidate): Choice | undefined {
    const earlier = this.candidates.filter(({ state, end }) => state === 'broken' && end <= best.start);
    const isBestQuoted = this.source(best).includes('"');
    // Beside a value without strings, even `{name: Bob}` may be the answer.
    const isBareObject = (broken: Candidate): boolean =>
      !isBestQuoted && this.text[broken.start] === '{' && standsOut(this.text, broken.start) && !this.isSketch(broken);
    const answer = earlier.sort(byPreference).find((broken) => this.isAttempt(broken) || isBareObject(broken));
    return answer && !this.corrects(best, answer) ? { answer } : undefined;
  }

  /** Whether a complete candidate takes the place of broken JSON before it. */
  private corrects(complete: Candidate, broken: Candidate): boolean {
    const { text } = this;
    const json = this.source(complete);
    const isLonger = lengthOf(complete) >= lengthOf(broken);
    // Comparing only texts of like length keeps the time linear.
    if (2 * lengthOf(complete) > lengthOf(broken) && spelling(json) === spelling(this.source(broken))) return true;
    if (complete.isCode || this.isAside(complete)) return false;
    const before = textBefore(text, complete.start).slice(-(complete.start - broken.end) || CONTEXT);
    const saysSo = CORRECTS.test(before);
    if (complete.setting < rankOf(broken) && !(saysSo && this.sharesKey(complete, broken))) return false;
    if (INTRODUCES_EXAMPLE.test(before) && !saysSo) return INTRODUCES_EXAMPLE.test(textBefore(text, broken.start));
    if (complete.setting !== Setting.Prose || isLonger) return true;
    const start = this.source(broken).slice(0, SAMPLE);
    if (saysSo) return !isCitation(json) || !hasData(start);
    // Prose may quote a part of the answer.
    if (json.includes('"')) return !/"\s*:\s*$/.test(before) && !spelling(start).includes(spelling(json));
    // Such as `[1, 2]`, which may cite two sources. A correction would start as the draft does.
    return !isCitation(json) && spelling(start).startsWith(spelling(json.split(',', 1)[0]));
  }

  /** An open bracket at the end may be only a part of the prose. */
  private isCutAnswer(cut: Candidate, other: Candidate): boolean {
    if (cut.setting > other.setting) return true;
    if (cut.setting < other.setting)
      return !cut.isCode && standsOut(this.text, cut.start) && this.source(cut).includes('"');
    if (cut.setting !== Setting.Prose || other.state !== 'complete') return true;
    if (this.source(cut).includes('"') || lengthOf(cut) > lengthOf(other)) return true;
    const isDoubtful = !this.source(other).includes('"');
    return standsOut(this.text, cut.start) || (isDoubtful && this.text[cut.start] === '{');
  }
}
