/** In the built command, the launcher stands in for this. */
export const importUrl = (url: string): Promise<unknown> => import(url);
