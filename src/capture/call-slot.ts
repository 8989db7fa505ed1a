// Ties a call to its request in a private field, which the application cannot see. A WeakMap would do the same,
// but adding and deleting its entries was a tenth of our cost.
import type { OpenCall } from './open-call';

// oxlint-disable-next-line typescript/no-extraneous-class
class Existing {
  constructor(target: object) {
    return target;
  }
}

/** Its base class returns the request, so `new` adds the field to that. */
export class CallSlot extends Existing {
  #call: OpenCall | undefined;

  static get(request: object): OpenCall | undefined {
    return #call in request ? request.#call : undefined;
  }

  static set(request: object, call: OpenCall | undefined): void {
    (#call in request ? request : new CallSlot(request)).#call = call;
  }
}
