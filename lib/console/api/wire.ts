/** The replies that the console reads, as `docs/api.md` gives them. */

export interface Health {
  timezone: string;
  public_create: boolean;
}

export interface Caller {
  name: string;
  role: 'admin' | 'author';
}

export interface Created {
  short: string;
  short_url: string;
  redirect: string;
}

export type LinkState = 'active' | 'scheduled' | 'expired' | 'used_up' | 'deleted';

export interface Link extends Created {
  state: LinkState;
  total: number;
  owner: string;
  title: string | null;
  tags: string[];
  status: number;
  mode: 'http' | 'html';
  confirm: boolean;
  forward_query: boolean;
  active_from: string | null;
  expires_at: string | null;
  expired_url: string | null;
  max_visits: number | null;
  spent_visits: number;
  exhausted_url: string | null;
  created_at: string;
  updated_at: string;
  deleted_at: string | null;
}

export interface LinkPage {
  links: Link[];
  cursor: string | null;
}

export interface NamedCount {
  name: string;
  count: number;
}

export interface Statistics {
  total: number;
  bots: number;
  complete: boolean;
  timezone: string;
  referrer_statistics: Record<string, Record<string, number>>;
  dates: Record<string, { allday: number }>;
  hours: number[];
  countries: NamedCount[];
  devices: NamedCount[];
  browsers: NamedCount[];
  referrers: NamedCount[];
  campaigns: NamedCount[];
}

export interface Overview {
  links: number;
  visits: number;
  as_of: string | null;
  timezone: string;
  dates: Record<string, number>;
  top_links: Pick<Link, 'short' | 'short_url' | 'redirect' | 'title' | 'total'>[];
}

export interface Destination {
  redirect: string;
  status: number | null;
}

export interface HostRule extends Destination {
  match: 'exact' | 'pattern';
  path: string;
  active_from: string | null;
  active_to: string | null;
}

export interface HostRules {
  default: Destination | null;
  rules: HostRule[];
}

export interface Host extends HostRules {
  host: string;
}

export interface Trial {
  outcome: 'rule' | 'link' | 'default' | 'none';
  rule: number | null;
  redirect: string | null;
  status: number | null;
}

export interface CsvPage {
  csv: string;
  count: number;
  cursor: string | null;
}
