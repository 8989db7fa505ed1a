import type { OutgoingRequest } from '../../capture/call-record';
import type { Vendor } from '../../vendors/catalog';
import type { Fact, Format } from './format';
import { FORMATS } from './formats';
import { compileFields, type JsonField } from './json-fields';

type FieldLists = 'request' | 'reply' | 'errorReply';

/** All of a vendor's formats that apply to one endpoint, as one. */
export type ReadingPlan = Omit<Format, FieldLists> & { readonly [List in FieldLists]?: JsonField<Fact> };

const plansByFormats = new Map<string, ReadingPlan>();

function merge(formats: readonly Format[]): ReadingPlan {
  const compiled = (list: FieldLists): JsonField<Fact> | undefined => {
    const paths = formats.flatMap((format) => Object.entries(format[list] ?? {}));
    return formats.some((format) => format[list]) ? compileFields(paths) : undefined;
  };
  return {
    ...(Object.assign({}, ...formats) as Format),
    request: compiled('request'),
    reply: compiled('reply'),
    errorReply: compiled('errorReply'),
  };
}

/** Undefined where nothing is to be read. */
export function readingPlan(
  vendor: Vendor,
  request: OutgoingRequest,
  template: string,
): ReadingPlan | undefined {
  const applying: Format[] = [];
  let key = '';
  for (const name of vendor.bodies ?? []) {
    for (const [index, format] of FORMATS[name].entries()) {
      if ((format.onlyPost && request.method !== 'POST') || format.routes?.test(template) === false) continue;
      if (format.onlyIf?.(request) === false) continue;
      applying.push(format);
      key += `${name}${index}`;
    }
  }
  if (key === '') return undefined;
  let plan = plansByFormats.get(key);
  if (!plan) plansByFormats.set(key, (plan = merge(applying)));
  return plan;
}
