import type { JSONDecodeError } from '../../core/errors.js';
import type { StandardSchema } from '../../core/standard-schema.js';
import type { Input } from '../../io/read/input.js';
import type { Steps } from '../../io/steps.js';
import type { Query } from '../../jsonpath/query.js';
import type { InputRules } from '../../query/input/rules.js';
import type { Progress } from '../progress.js';

/** Plain data, from which a worker thread makes the same plan as the main one has. */
export interface WorkerJob {
  readonly verb: 'query' | 'jq';
  readonly request: { readonly rules: InputRules };
}

/** How one call of the command reads each of its inputs. */
export interface Reading {
  readonly rules: InputRules;
  /** For Python literals. Their keys are sorted at once, while numbers are still numbers. */
  readonly python?: { readonly sortKeys?: boolean; readonly preserveDigits?: boolean };
  /** Validates the values at `path`. With `isLast`, nothing else reads the input. */
  readonly check?: {
    readonly schema: StandardSchema;
    readonly path: Query;
    readonly required?: boolean;
    readonly isLast?: boolean;
  };
  /** What a worker thread would do, and from what size of file on. Without it, there are no threads. */
  readonly job?: WorkerJob;
  readonly threadedBytes?: number;
  /** Opens the bytes of an input in another way than usual. */
  readonly openBytes?: (file: string, size: number) => Steps<Input>;
  readonly report?: (error: JSONDecodeError) => void;
  readonly progress: Progress;
  readonly signal?: AbortSignal;
}
