import { floatAsSpelled } from '../../core/numbers.js';
import { loads } from '../../decode/loads.js';
import { NO_LIMITS } from '../../query/match.js';

const READING = { ...NO_LIMITS, parseFloat: floatAsSpelled };

/** The value of a text that has been checked. Its numbers keep their digits and their spelling. */
export const readValue = (text: Uint8Array): unknown => loads(text, READING);
