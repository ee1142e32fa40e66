import type { Sink } from '../../../io/types.js';
import type { Plan } from '../plan.js';
import type { Column } from './columns.js';
import { formatter } from './formats.js';
import { ElementPrinter, JsonPrinter, PathPrinter } from './json-printer.js';
import { Printer } from './printer.js';
import { TablePrinter } from './table-printer.js';

/** The printer for the output that a plan asks for. For an array, what it writes must pass through `arraySink`. */
export function printerFor(plan: Plan, sink: Sink, isLive: boolean, columns?: readonly Column[]): Printer {
  const { request, settings } = plan;
  switch (request.output) {
    case 'count':
      return new Printer(plan);
    case 'json':
      return new JsonPrinter(plan, formatter(request, sink, settings.maxBytes));
    case 'array':
      return new ElementPrinter(plan, sink);
    case 'paths':
      return new PathPrinter(plan, sink);
    default:
      return new TablePrinter(plan, sink, isLive, columns);
  }
}
