import { withPythonCoder } from '../support/interpreters.js';
import { coderSuite } from './coder-suite.js';

coderSuite(withPythonCoder);
