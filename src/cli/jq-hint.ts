import { shellWords } from './shell.js';

export const hintForProgram = (args: string[]): string =>
  `\nhint: For a jq program, run: pyjson jq ${shellWords(args)}`;
