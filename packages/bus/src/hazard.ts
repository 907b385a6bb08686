/** Firmware did what the manual forbids or leaves undefined. The model goes on as the hardware would. */
export interface Hazard {
  /** Stable, in lower case with hyphens, such as `flash-short-pulse`. */
  readonly code: string;
  readonly message: string;
}

export type HazardListener = (hazard: Hazard) => void;

/** The rule behind each code that a unit can report, as one sentence. The hazard reference is made from these. */
export type HazardRules = Readonly<Record<string, string>>;

/** The hazard for `code`, with what was seen this time after its rule. */
export function hazardOf<Rules extends HazardRules>(rules: Rules, code: keyof Rules & string, detail?: string): Hazard {
  return { code, message: detail === undefined ? rules[code] : `${rules[code]} (${detail})` };
}
