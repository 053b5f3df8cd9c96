import { OPTIONS, type OptionName } from '../../../functions/shared/links/declaration.js';
import type { FormatName } from '../source.js';
import {
  hasFutureDate,
  holdsCounts,
  holdsDates,
  holdsFlags,
  holdsPaths,
  holdsSlugs,
  holdsText,
  holdsUrls,
  isEmpty,
  type Test,
} from './content.js';

/** Columns that say whether the old system served a link. A table may have several of each. */
export const GATES = ['deleted', 'banned', 'disabled', 'expired', 'enabled', 'has_password', 'pattern'] as const;

const FACTS = [
  ...['target', 'code', 'short_url', 'custom_links', 'domain'],
  ...['visits', 'spent_visits', 'created_at', 'updated_at', 'owner'],
] as const satisfies string[];

/** What a column can be. Every option of a link is one, under its wire name. */
export type Field = (typeof FACTS)[number] | (typeof GATES)[number] | Exclude<OptionName, 'redirect'>;

export const OPTION_FIELDS = OPTIONS.flatMap(({ name, kind }) => (name === 'redirect' ? [] : { name, kind }));

export const FIELDS: readonly Field[] = [...FACTS, ...OPTION_FIELDS.map(({ name }) => name), ...GATES];

/** The headers that name a field, best first, in the form that `headerName` gives. */
const NAME_LISTS: Partial<Record<Field, string>> = {
  target: `redirect longurl destinationurl originalurl originurl targeturl redirecturl destination target longlink
    originallink url link`,
  code: 'short shortcode code slug slashtag alias backhalf originalpath',
  short_url: 'shorturl shortlink bitlink link',
  custom_links: 'customlink customlinks custombitlink custombitlinks',
  domain: 'domain',
  title: 'title description',
  tags: 'tags tag keywords labels',
  visits: `visits clicks hits engagements totalvisits totalclicks totalengagements visitcount visitscount clickcount
    counter count total`,
  spent_visits: 'spentvisits',
  created_at: 'createdat datecreated created createddate creationdate createdon timestamp date',
  updated_at: 'updatedat updated',
  active_from: 'activefrom validsince validfrom',
  expires_at: 'expiresat expireson expireon expires expiry expirationdate validuntil validto activeto activeuntil',
  ttl: 'ttl',
  expired_url: 'expiredurl urlexpired',
  max_visits: 'maxvisits maxrequests clickslimit',
  exhausted_url: 'exhaustedurl urlexhausted',
  status: 'status statuscode httpcode httpstatus',
  forward_query: 'forwardquery preservequerystring',
  deleted: 'deleted isdeleted deletedat',
  banned: 'banned isbanned bannedat blocked isblocked suspended',
  disabled: 'disabled isdisabled disabledat inactive paused deactivated',
  enabled: 'enabled isenabled active isactive published',
  has_password: 'haspassword secretkey passcode pwd',
  pattern: 'regex isregex',
};

export const NAMES = Object.entries(NAME_LISTS).map(([field, names]) => [field as Field, names.split(/\s+/)] as const);

/** Names of a target that may as well stand over the short links. */
export const PLAIN_NAMES = ['url', 'link'];

/** Names that often mean something else, so they give the code only when no other column does. */
export const LOOSE_CODE_NAMES = ['keyword', 'source', 'origin', 'address', 'key', 'path', 'url', 'id', 'hash'];

/** Headers that may mean the code, as may any that is not English. */
export const CODE_LIKE =
  /handle|source|origin|code|key|path|link|url|custom|token|stub|suffix|ending|^go$|^ref$|[^ -~]/;

/** The two ends of a redirect. Which is the short link depends on the way that the links were moved. */
export const FROM = /^(?:old|from|source|src|request|alte?|von|quell|ancien|antig|[舊旧]|來源|来源|転送元|стар)/;
export const TO = /^(?:new|to(?:url|link|$)|neue?|nach|nouv|nuev|nov[oa]|新|нов)/;

/** Headers of columns that may look like codes or short links, and are neither. */
export const OTHER = new RegExp(
  [
    '^(?:no|nr|row|index|type|kind|by|team|user.*|ip|lang.*|dept|(?:home)?page|(?:web)?site|city|who|env.*)$',
    'note|remark|comment|memo|[ck]ategor|group|folder|section|topic|subject|purpose|priority|project|product|brand',
    'campaign|channel|medium|utm|platform|network|audience|event|location|region|country|locale|colou?r|format',
    'author|creat|added|owner|editor|contact|person|client|customer|company|department',
    'image|thumb|icon|logo|qr|preview|referr?er|fallback|^ios|android|序[號号]|[備备][註注考]|分[類类]',
  ].join('|'),
);

export const TARGET =
  /long|origin|target|dest|landing|ziel|lange|cible|larg[oa]|doel|docelow|hedef|исходн|длинн|целев|[原長长]|目[標标的]|[転转][送向]先?$|リンク先|元の|원본|대상/;

const SHORT =
  /(?<!un|to|tobe)short|tinyurl|bitly|kurz|court|raccourci|cort[oa]|curt[oa]|breve|kort|kró?tk|skróc|kısa|pendek|коротк|сокращ|[短縮缩]|단축|짧은/;

const orEmpty =
  (test: Test): Test =>
  (column) =>
    isEmpty(column) || test(column);

/** Parts of headers in many languages. A part proves little, so the cells must bear it out. The first that fits wins. */
export const HINTS: readonly [Field, RegExp, Test][] = [
  [
    'has_password',
    /passw|passord|kennwort|wachtwoord|motdepasse|contrase[ñn]|clavedeacceso|senha|palavrapasse|has[łl]o|heslo|jelszó|lösenord|adgangskode|salasana|^parol[aă]$|şifre|katasandi|mậtkhẩu|парол|密[碼码]|口令|パスワード|暗証|비밀번호|암호|รหสผาน|كلمةال(?:مرور|سر)|סיסמ|पसवरड/,
    () => true,
  ],
  ['has_password', /protected|locked/, orEmpty(holdsFlags)],
  ['expired', /^(?:is|has)?expired$|abgelaufen|已[過过]期/, holdsFlags],
  ['expired_url', /expir/, holdsUrls],
  [
    'expires_at',
    /^expir(?!.*(?:url|link|redirect|note))|^end(?:s|date|sat)$|ablauf|gültigbis|verval|caduc|venc|scadenza|validade|истека|срок|到期|[過过]期|有[效効]期|截止|期限|만료/,
    (column) => !holdsFlags(column),
  ],
  [
    'expires_at',
    /expir|enddat|(?:date|fecha|data)(?:de|di)?fi[nm]|valableju|v[aá]lid[oa](?:hasta|até|fino)|geldigtot|läuftab|wygas|ważn[yae]do|platnost|vyprš|lejár|utgår|utløp|udløb|vanhen|bitiş|sonkullanma|kedaluwarsa|hếthạn|действ\p{L}+до|окончан|термін|失效|終了|종료|หมดอาย|انتهاء|תפוגה/u,
    holdsDates,
  ],
  ['active_from', /^start(?:s|date|sat)$/, hasFutureDate],
  ['max_visits', /^(?=.*(?:max|limit))(?=.*(?:[ck]lic|visit|hits|use|view))|^limit$|上限/, orEmpty(holdsCounts)],
  [
    'disabled',
    /d[eéi]s?a[ckt]tiv|^ina[ckt]?ti[vef]|d[ei]sh?abilit|gesperrt|blo[qck]+[uae]|uitgeschakeld|wyłącz|nieaktyw|devredışı|pasif|nonaktif|vôhiệu|отключ|неактив|вимкн|заблок|[停禁]用|下架|封[鎖锁禁]|[無无][効效]|비활성|ปดใชงาน|معطل/,
    orEmpty(holdsFlags),
  ],
  [
    'enabled',
    /^(?:a[ckt]?t(?:if|ief|[ií]v(?:[oa]|n[ií]|iert|ad[oa]|é)?|ywn[ya])|h?abilita[dt][oa]|ingeschakeld|włączon.|käytössä|etkin|hoạtđộng|актив\p{L}*|включ\p{L}*|(?:是否)?(?:[啟启]用|有[效効])|활성화?)$/u,
    orEmpty(holdsFlags),
  ],
  ['status', /^(?:state|statut|estado|stato)$|статус|[狀状][態态]|상태/, () => true],
  ['short_url', SHORT, (column) => holdsUrls(column) || holdsPaths(column)],
  ['target', TARGET, holdsUrls],
  [
    'code',
    new RegExp(`${SHORT.source}|slug|alias|vanity|kürzel|código|codice|^kod$|код|代[碼码號号]|コード|코드`),
    holdsSlugs,
  ],
  [
    'title',
    /^t[iíy]t[eurło]|otsikko|başlık|заголов|назван|[標标][題题]|名[稱称]|タイトル|제목/,
    (column) => holdsText(column) || holdsSlugs(column),
  ],
  ['tags', /schlagw|[eé]tiquet|теги|метки|[標标][籤签]|タグ|태그/, () => true],
  [
    'visits',
    /^(?!.*(?:uniq|bot|last|day|week|month|rate|qr))(?:.*(?:[ck]lic?k|clics|cliques|visit[aes]|besuche|aufrufe|tıklama|клик|переход|[點点][擊击閱]|[瀏浏][覽览]|[訪访][問问]|クリック|アクセス|클릭)|clic$|views$|uses$|usecount$)/,
    holdsCounts,
  ],
  [
    'created_at',
    /creat|erstell|cré[ée]|creac|cread|cria[dç]|aangemaakt|utworz|созда|建立|[創创]建|作成|생성/,
    holdsDates,
  ],
];

/** Headers that tell a format. The first format that has all of one set wins. */
const SIGNATURES: readonly [FormatName, ...string[]][] = [
  ['shortstack-csv', 'short', 'redirect', 'spentvisits'],
  ['distill-backup', 'url', 'counter', 'maxrequests'],
  ['distill', 'url', 'maxrequests'],
  ['distill', 'url', 'id', 'ttl'],
  ['distill', 'url', 'expireon'],
  ['shlink', 'longurl', 'shortcode'],
  ['shlink', 'longurl', 'shorturl'],
  ['dub', 'shortlink', 'destinationurl'],
  ['bitly', 'link', 'destinationurl'],
  ['bitly', 'link', 'longurl'],
  ['shortio', 'originalurl', 'shorturl'],
  ['wordpress', 'source', 'target', 'regex'],
  ['yourls', 'source', 'target'],
  ['yourls', 'keyword', 'url'],
];

/** A header without its case, spaces and punctuation, and without a `(UTC)`. */
export function headerName(cell: string): string {
  return cell
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\(utc\)|[^\p{L}\p{N}]/gu, '');
}

/** The field that a header names outright. */
export function fieldNamed(header: string): Field | undefined {
  const name = headerName(header);
  return NAMES.find(([, names]) => names.includes(name))?.[0];
}

export function formatOfHeader(header: readonly string[]): FormatName {
  const names = header.map(headerName).filter(Boolean);
  if (names.toSorted().join() === 'id,url') return 'distill';
  return SIGNATURES.find(([, ...needed]) => needed.every((name) => names.includes(name)))?.[0] ?? 'csv';
}
