// NumPy's structured arrays. A `NaT` in a record is printed as a string, and only the dtype tells it from real text.
import { expect } from './callee.js';

export const NOT_A_TIME = 'NaT';

/** The format of a field, such as `<M8[s]`, the types of a record's fields, or a subarray of `length` elements. */
type DataType = string | DataType[] | { readonly length: number; readonly element: DataType };

const isTime = (format: string): boolean => /^[<>]?[Mm]8/.test(format);

function withShape(type: DataType, shape: unknown = []): DataType {
  return [shape].flat().reduceRight<DataType>((element, length) => ({ length: Number(length), element }), type);
}

/** NumPy prints a list of `(name, format, shape)`, or a dict with `formats` where the fields have offsets. */
function dataTypeOf(dtype: unknown): DataType {
  if (typeof dtype === 'string') return dtype;
  if (Array.isArray(dtype)) {
    expect(dtype.every(Array.isArray), 'a list of fields');
    return dtype.map(([, format, shape]) => withShape(dataTypeOf(format), shape));
  }
  const { formats } = Object(dtype);
  expect(Array.isArray(formats), 'a dtype with formats');
  const isSubarray = (format: unknown): format is unknown[] =>
    Array.isArray(format) && Array.isArray(format[1]) && typeof format[1][0] === 'number';
  return formats.map((format) =>
    isSubarray(format) ? withShape(dataTypeOf(format[0]), format[1]) : dataTypeOf(format),
  );
}

const typeAt = (type: Exclude<DataType, string>, index: number): DataType =>
  Array.isArray(type) ? type[index] : type.element;

function fits(value: unknown, type: DataType): boolean {
  if (typeof type === 'string') return type === 'O' || !Array.isArray(value);
  return Array.isArray(value) && value.length === type.length && value.every((part, i) => fits(part, typeAt(type, i)));
}

function convert(value: unknown, type: DataType): unknown {
  if (typeof type === 'string') return value === NOT_A_TIME && isTime(type) ? null : value;
  return (value as unknown[]).map((part, i) => convert(part, typeAt(type, i)));
}

/** Records and the dimensions around them are both arrays by now, so a record is known by its structure. */
function convertRecords(value: unknown, type: DataType): unknown {
  if (fits(value, type)) return convert(value, type);
  expect(Array.isArray(value), 'records that fit the dtype');
  return value.map((element) => convertRecords(element, type));
}

/** Replaces each `NaT` in a time field by null. `dtype` is the value of the literal that NumPy printed. */
export const withNullTimes = (records: unknown, dtype: unknown): unknown => convertRecords(records, dataTypeOf(dtype));
