import { formatterSuite } from './formatter-suite.js';

formatterSuite(500);
