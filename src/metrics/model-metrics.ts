import { type Attributes, type Counter, type Meter, ROOT_CONTEXT } from '@opentelemetry/api';
import { ATTR_APIDEPTH_VENDOR } from '../base/attributes';
import type { VendorCall } from '../base/vendor-call';

export type ModelCallMeasurer = (call: VendorCall, model: string | undefined) => void;

function add(counter: Counter, amount: number | undefined, attributes: Attributes): void {
  if (amount !== undefined) counter.add(amount, attributes, ROOT_CONTEXT);
}

export function modelCallMeasurer(meter: Meter): ModelCallMeasurer {
  const counter = (name: string, unit: string, description: string): Counter =>
    meter.createCounter(name, { description, unit });
  const tokens = counter('apidepth.tokens', '{token}', 'Tokens that AI vendors report for their calls.');
  const cached = counter('apidepth.tokens.cached', '{token}', 'Input tokens that were read from a cache.');
  const cost = counter('apidepth.cost', '{USD}', 'The estimated cost of calls to models, in US dollars.');
  const unpriced = counter(
    'apidepth.call.unpriced',
    '{call}',
    'Successful calls to a model that have no cost, for want of a price or of token counts.',
  );

  return (call, model) => {
    const attributes: Attributes = { [ATTR_APIDEPTH_VENDOR]: call.vendor };
    if (model !== undefined) attributes['gen_ai.request.model'] = model;
    add(tokens, call.tokens?.input, { ...attributes, 'gen_ai.token.type': 'input' });
    add(tokens, call.tokens?.output, { ...attributes, 'gen_ai.token.type': 'output' });
    add(cached, call.tokens?.cacheRead, attributes);
    add(cost, call.costUsd, attributes);
    if (call.unpriced) add(unpriced, 1, attributes);
  };
}
