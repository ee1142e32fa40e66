import { formatterSuite } from './formatter-suite.js';

formatterSuite(10_000);
