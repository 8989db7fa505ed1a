// Ties a value to an object of Node's in a private field, which the application cannot see. A WeakMap would do the
// same, but adding and deleting its entries was a tenth of our cost.

export interface PrivateSlot<Value> {
  get(holder: object): Value | undefined;
  set(holder: object, value: Value | undefined): void;
}

// oxlint-disable-next-line typescript/no-extraneous-class
class Existing {
  constructor(holder: object) {
    return holder;
  }
}

export function privateSlot<Value>(): PrivateSlot<Value> {
  // Its base class returns the holder, so `new` adds the field to that.
  return class Slot extends Existing {
    #value: Value | undefined;

    static get(holder: object): Value | undefined {
      return #value in holder ? holder.#value : undefined;
    }

    static set(holder: object, value: Value | undefined): void {
      (#value in holder ? holder : new Slot(holder)).#value = value;
    }
  };
}
