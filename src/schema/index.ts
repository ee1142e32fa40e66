export { type JSONSchema, type JSONSchemaOptions, jsonSchema } from './json-schema.js';
