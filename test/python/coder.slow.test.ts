import { describeWithPython } from '../support/interpreters.js';
import { coderSuite } from './coder-suite.js';

// The oldest that is supported. In the full run, coder.test.ts has the newest.
describeWithPython('python3.10', [], coderSuite);
