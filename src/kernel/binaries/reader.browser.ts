// Browsers get no kernel: under a content security policy, even trying to compile one is reported as a violation.
export const readerBase64 = (): string => '';
