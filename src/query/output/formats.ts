import { formatter } from '../../cli/query/print/formats.js';
import { Printer } from '../../cli/query/print/printer.js';
import type { Sink } from '../../io/types.js';
import type { Plan } from '../path-program.js';
import type { Column } from './columns.js';
import { ElementPrinter, JsonPrinter, PathPrinter } from './json.js';
import { TablePrinter } from './rows.js';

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
