import type { FormatName } from '../../source.js';
import { anyOf, parseState, parseStatusWord, type State } from '../../values/words.js';
import type { Field } from '../fields.js';
import {
  type Column,
  either,
  hasDate,
  hasFutureDate,
  hasUrl,
  headerName,
  holdsCounts,
  holdsDates,
  holdsFlags,
  holdsHashes,
  holdsNumbers,
  holdsPhrases,
  holdsPlaces,
  holdsSlugs,
  holdsStates,
  holdsStatuses,
  holdsText,
  holdsUrls,
  isEmpty,
  neither,
  type Test,
} from './content.js';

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
  has_password: 'haspassword secretkey passcode pwd',
  pattern: 'regex isregex',
};

const NAMES = Object.entries(NAME_LISTS).map(([field, names]) => [field as Field, names.split(/\s+/)] as const);

/** Names of a target that may as well stand over the short links. */
export const PLAIN_NAMES = ['url', 'link'];

/** Names that often mean something else, so they give the code only when no other column does. */
export const LOOSE_CODE_NAMES = ['keyword', 'source', 'origin', 'address', 'key', 'path', 'url', 'id', 'hash'];

/** Headers that may mean the code, as may any that is not English. */
export const CODE_LIKE =
  /^(?:link|url|go|web|old|custom|handle|source|origin|code|key|path|token|stub|suffix|ending|ref)+(?:s|id|name)?$|[^ -~]/;

/** The two ends of a redirect. Which is the short link depends on the way that the links were moved. */
export const FROM =
  /^(?:old|(?:redirect)?from|source|src|request|alte?|von|quell|ancien|antig|[舊旧]|來源|来源|転送元|стар)/;
export const TO = /^(?:(?:redirects?|points|goes)?to(?:url|link|$)|nach)/;
export const NEW = /^(?:new|neu|nouv|nuev|nov[oa]|新|нов)/;

/** Headers that are about something else than the link, whatever their cells look like. */
export const OTHER = new RegExp(
  [
    '^(?:no|nr|row|index|type|kind|by|team|user.*|ip|lang.*|dept|(?:home)?page|(?:web)?site|city|who|env.*)$',
    'note|remark|comment|memo|[ck]ategor|group|folder|section|topic|subject|purpose|priority|project|product|brand',
    'campaign|channel|medium|utm|platform|network|audience|event|location|region|country|locale|colou?r|format',
    'author|creat|added|owner|editor|contact|person|client|customer|company|department',
    '(?:last|derni|letzt|[uú]ltim|最[後后終终]).*(?:[ck]lic|visit|scan|access|[點点訪访])|printed',
    'track|stats|analytic|bots|uniq|leads|conversion|room|backup|mirror|screenshot',
    'image|thumb|icon|logo|qr|preview|referr?er|fallback|^ios|android|序[號号]|[備备][註注考]|分[類类]',
  ].join('|'),
);

export const TARGET =
  /long|origin(?!.*source)|target|dest|landing|ziel|lange|cible|larg[oa]|doel|docelow|hedef|исходн|длинн|целев|[原長长]|目[標标的]|[転转][送向]先?$|リンク先|元の|원본|대상/;

const SHORT =
  /(?<!un|to|tobe)short|tinyurl|bitly|kurz|court|raccourci|cort[oa]|curt[oa]|breve|kort|kró?tk|skróc|kısa|pendek|коротк|сокращ|[短縮缩]|단축|짧은|lyhyt|rövid|krátk|ngắn|σύντομ|مختصر|קצר|מקוצר|สน$|ยอ$/;

const CODE = new RegExp(`${SHORT.source}|slug|alias|vanity|kürzel|código|codice|^kod$|код|代[碼码號号]|コード|코드`);

const VISIT =
  /[ck]lic?k|clics|cliques|visit[aes]|besuche|aufrufe|tıklama|клик|переход|[點点][擊击閱]|[瀏浏][覽览]|[訪访][問问]|クリック|アクセス|클릭|^(?:clic|views|uses|usecount|(?:total)?scans)$/;

const PASSWORD =
  /passw|passord|kennwort|wachtwoord|motdepasse|contrase[ñn]|clavedeacceso|senha|palavrapasse|has[łl]o|heslo|jelszó|lösenord|adgangskode|salasana|^parol[aă]$|şifre|katasandi|mậtkhẩu|парол|密[碼码]|口令|パスワード|暗証|비밀번호|암호|รหสผาน|كلمةال(?:مرور|سر)|סיסמ|पसवरड/;

const EXPIRY =
  /^expir(?!.*(?:url|link|redirect|note))|^end(?:s|date|sat)$|ablauf|gültigbis|verval|caduc|venc|scadenza|validade|истека|срок|到期|[過过]期|有[效効]期|截止|期限|만료/;

/** These may also be part of other words, so only dates bear them out. */
const END_DATE =
  /expir|(?:until|till|thru|through)$|^exp$|^notafter$|^(?:disable|delete|deactivate)(?:at|on|after)$|^end(?:time|on)$|enddat|(?:date|fecha|data)(?:de|di)?fi[nm]|valableju|v[aá]lid[oa](?:hasta|até|fino)|geldigtot|läuftab|wygas|ważn[yae]do|platnost|vyprš|lejár|utgår|utløp|udløb|vanhen|bitiş|sonkullanma|kedaluwarsa|hếthạn|действ\p{L}+до|окончан|термін|失效|終了|종료|หมดอาย|انتهاء|תפוגה/u;

export const LIMIT = new RegExp(
  `^(?=.*(?:m[aá]x|l[ií]mit|лимит))(?=.*(?:${VISIT.source}|[ck]lic|visit|hits|use|view))|^(?:limite?|quota|max|cap)$|上限`,
);

/** Counts of what is left of a limit, and links for one use. */
export const ALLOWANCE =
  /^remaining|(?:clicks|visits|uses|hits|views)remaining|(?:clicks|visits|uses|hits|views)left|singleuse|onetime|(?:click|visit|usage)cap/;

/** The state that a header such as `Is link active?` or `removed_at` asks about. */
function stateAsked({ name }: Column): State | undefined {
  return (
    parseState(name) ??
    parseState(
      name.replace(
        /^(?:is|has|was|currently|short|link|lien|enlace|url|redirect|是否)+|(?:at|on|date|flag|status|フラグ)$/g,
        '',
      ),
    )
  );
}

/** Whether a column's header has this pattern, and its cells pass one of the tests, if any is given. */
export function headed(pattern: RegExp, ...tests: readonly Test[]): Test {
  return (column) => pattern.test(column.name) && (tests.length === 0 || either(...tests)(column));
}

function asksAbout(state: State, test: Test): Test {
  return (column) => stateAsked(column) === state && neither(holdsUrls, holdsNumbers)(column) && test(column);
}

/** Yes and no, or a date or name in the rows that are meant. */
const holdsMarks = either(isEmpty, holdsFlags, holdsDates, holdsStates, ({ hasGaps }) => hasGaps);

/** Usual names that the cells can show to mean something else. */
function isBelied(field: Field, column: Column): boolean {
  if (field === 'target') return !isEmpty(column) && !hasUrl(column);
  const isLinkText = field === 'short_url' && headed(/^link$/, holdsPhrases)(column);
  return isLinkText || either(headed(/^code$/, holdsStatuses), headed(/^date$/, hasFutureDate))(column);
}

export const isExpiry = either(headed(EXPIRY, neither(holdsFlags), hasDate), headed(END_DATE, holdsDates));

type Rule = readonly [Field, Test];

/** A part of a header proves little, so the cells must bear it out. */
const HINTS: readonly Rule[] = [
  ['has_password', either(headed(PASSWORD), holdsHashes, asksAbout('protected', holdsMarks))],
  ['has_password', headed(anyOf('pin pincode pass pw passphrase secret access(?:code|key)'), neither(holdsFlags))],
  ['expired_url', headed(/expir/, holdsUrls)],
  ['expires_at', isExpiry],
  ['expires_at', either(asksAbout('disabled', hasFutureDate), asksAbout('deleted', hasFutureDate))],
  ...(['deleted', 'banned', 'disabled', 'expired'] as const).map(
    (state): Rule => [state, asksAbout(state, holdsMarks)],
  ),
  ['enabled', asksAbout('open', neither(holdsDates))],
  ['active_from', headed(/^start(?:s|date|sat)$|^golive|^activat|^notbefore$/, hasFutureDate)],
  ['max_visits', headed(LIMIT, isEmpty, holdsCounts)],
  [
    'status',
    headed(
      anyOf(
        '(?:link|url|redirect)(?:status|state) statut état estado stato zustand állapot durum статус .{0,4}[狀状][態态] ステータス 상태',
      ),
    ),
  ],
  ['status', headed(/^(?:state|visibility|access)$/, ({ values }) => values.some(parseStatusWord))],
  ['status', headed(/code|typ|kind|status|redirect|http|response|method/, holdsStatuses)],
  ['short_url', headed(SHORT, holdsPlaces)],
  ['target', headed(TARGET, holdsUrls)],
  ['code', headed(CODE, (column) => holdsSlugs(column) && !/descr|beschreib|summary|tit[el]|text/.test(column.name))],
  [
    'title',
    headed(/^t[iíy]t[eurło]|otsikko|başlık|заголов|назван|[標标][題题]|名[稱称]|タイトル|제목/, holdsText, holdsSlugs),
  ],
  ['tags', headed(/schlagw|[eé]tiquet|теги|метки|[標标][籤签]|タグ|태그/)],
  [
    'visits',
    (column) =>
      headed(VISIT, holdsCounts)(column) &&
      ![/uniq|bot|last|day|week|month|rate|qr/, LIMIT, ALLOWANCE].some((other) => other.test(column.name)),
  ],
  [
    'created_at',
    headed(/creat|erstell|cré[ée]|creac|cread|cria[dç]|aangemaakt|utworz|созда|建立|[創创]建|作成|생성/, holdsDates),
  ],
];

/** What headers say, surest first: the usual English names, and then hints in many languages. */
export const HEADER_RULES: readonly Rule[] = [
  ...NAMES.flatMap(([field, names]) =>
    names.map((name): Rule => [field, (column) => column.name === name && !isBelied(field, column)]),
  ),
  ...HINTS,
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
