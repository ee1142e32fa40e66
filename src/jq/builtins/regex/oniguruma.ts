// The library that emulates what JavaScript's patterns lack, such as atomic groups. It is apart, since it is slow to load.
import { toRegExp } from 'oniguruma-to-es';

export function fromOniguruma(source: string, ignoresCase: boolean, hasIndices: boolean): RegExp {
  return toRegExp(source, { flags: ignoresCase ? 'i' : '', global: true, hasIndices, rules: { captureGroup: true } });
}
