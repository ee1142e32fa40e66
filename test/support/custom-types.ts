import { Coder } from '../../src/coder/index.js';

export class Vector {
  constructor(x, y) {
    Object.assign(this, { x, y });
  }
}
export class Complex extends Vector {}
export class Node {}

export const customCoder = (options) =>
  new Coder(options)
    .register({
      tag: 'Vector',
      test: (value) => value instanceof Vector,
      encode: ({ x, y }) => [x, y],
      decode: ([x, y]) => new Vector(x, y),
    })
    .registerClass(Complex, {
      tag: '__complex__',
      flat: true,
      encode: ({ x, y }) => ({ real: x, imag: y }),
      decode: ({ real, imag }) => new Complex(real, imag),
    })
    .registerClass(Node, { flat: true });
