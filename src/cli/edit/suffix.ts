/** Such a file is JSON Lines even if it has only one record. */
export const hasLinesSuffix = (file: string): boolean => /\.(?:jsonl|ndjson)(?:\.\w+)?$/i.test(file);
