import type { Component } from '@h8s/bus';
import type { PartType } from '../part-type';

/** A type that comes with h8s. Its class lets a board know a part that was made in TypeScript. */
export interface BuiltIn<Part extends Component> extends PartType<Part> {
  description: string;
  class: new (options: never) => Part;
}

/** For a class that takes the file's options and the scheduler. */
export function entry<Part extends Component>(
  Class: new (options: never) => Part,
  type: Omit<BuiltIn<NoInfer<Part>>, 'class' | 'create'>,
): BuiltIn<Part> {
  return {
    ...type,
    class: Class,
    create: (options: object, { scheduler }) => new Class({ ...options, scheduler } as never),
  };
}
