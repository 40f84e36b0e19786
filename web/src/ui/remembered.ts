// Small choices that outlive the page. A browser may refuse to store them, and then they do not.

export function recall(name: string): string | undefined {
  try {
    return localStorage.getItem(`hcc2d ${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(name: string, value: string | undefined): void {
  try {
    if (value === undefined) localStorage.removeItem(`hcc2d ${name}`);
    else localStorage.setItem(`hcc2d ${name}`, value);
  } catch {
    // The choice still holds until the page is closed.
  }
}
