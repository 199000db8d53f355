// A method that has no figure to give returns a string instead: a clause that says why.

export const figureOf = <Figure>(found: Figure | string) => (typeof found === 'string' ? null : found);

export const whyAbsent = (found: unknown) => (typeof found === 'string' ? found : null);
