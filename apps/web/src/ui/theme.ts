/** A colour or font of the present theme, for what draws outside the style sheets. */
export const token = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
