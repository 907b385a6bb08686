import type { RegisterDeclaration } from './declarations';
import type { Register } from './register';

/** A register as its own hardware sees it: the whole `value` and each field, free of the access rules. */
export type RegisterView<Declaration extends RegisterDeclaration> = { value: number } & {
  -readonly [Field in keyof Declaration['fields']]: number;
};

interface Bound {
  readonly register: Register;
}

// One prototype per declaration keeps field access monomorphic across the channels of a unit.
const prototypes = new WeakMap<RegisterDeclaration, object>();

function accessors(mask: number, shift: number): PropertyDescriptor {
  return {
    get(this: Bound): number {
      return (this.register.stored & mask) >> shift;
    },
    set(this: Bound, value: number): void {
      const { register } = this;
      register.store((register.stored & ~mask) | ((value << shift) & mask));
    },
  };
}

export function viewOf(register: Register): RegisterView<RegisterDeclaration> {
  const { declaration } = register;
  let prototype = prototypes.get(declaration);
  if (!prototype) {
    prototype = Object.defineProperty({}, 'value', accessors((1 << declaration.width) - 1, 0));
    for (const [name, { mask, shift }] of Object.entries(declaration.fields)) {
      Object.defineProperty(prototype, name, accessors(mask, shift));
    }
    prototypes.set(declaration, prototype);
  }
  return Object.assign(Object.create(prototype) as RegisterView<RegisterDeclaration>, { register });
}
