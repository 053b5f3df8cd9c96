const NAME = `shortstack-key:${location.pathname.replace(/\/$/, '')}`;

/** The key lives in `sessionStorage`, which ends with the tab. Where storage is blocked, it lasts until a reload. */
export function storedKey(): string | undefined {
  try {
    return sessionStorage.getItem(NAME) ?? undefined;
  } catch {
    return undefined;
  }
}

export function storeKey(key: string | undefined): void {
  try {
    if (key) sessionStorage.setItem(NAME, key);
    else sessionStorage.removeItem(NAME);
  } catch {
    // Storage is blocked, so there is nothing to keep or to forget.
  }
}
