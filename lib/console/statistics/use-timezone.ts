import type { Health } from '../api/wire.js';
import { useAccount } from '../shell/account.js';
import { type Loaded, useLoad } from '../ui/use-load.js';

/** The service's time zone, in which its days begin and end. */
export function useTimezone(): Loaded<string> {
  const account = useAccount();
  return useLoad(async (signal) => {
    account.timezone ??= (await account.api<Health>('GET', 'health', { signal })).timezone;
    return account.timezone;
  }, []);
}
