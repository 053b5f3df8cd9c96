import { parseCount } from './count.js';

/** What people and database dumps put in place of a value. */
export function isNoValue(text: string): boolean {
  return /^(?:[-–—∞]?|n\/a|null|\\N|none|never|unlimited|[無无]|永久|なし)$/i.test(text);
}

export function parseFlag(text: string): boolean | undefined {
  const number = parseCount(text);
  if (number !== undefined) return number > 1 ? undefined : number === 1;
  if (
    /^(?:true|t|yes|y|on|ja|wahr|oui|vrai|s[ií]|sì|sim|verdadero|verdadeiro|vero|waar|tak|ano|igen|kyllä|evet|ya|có|да|так|истина|是|はい|예)$/i.test(
      text,
    )
  )
    return true;
  return /^(?:false|f|no|n|off|nein|nee|falsch|non|faux|n[aã]o|falso|onwaar|nie|ne|nej|nei|nem|ei|hayır|tidak|không|нет|ні|ложь|否|いいえ|아니[오요])$/i.test(
    text,
  )
    ? false
    : undefined;
}

/** An HTTP status, alone or as in `301 Moved Permanently`. */
export function parseStatus(text: string): number | undefined {
  const number = parseCount(text) ?? Number(/^\d{3}\b/.exec(text)?.[0]);
  return number >= 200 && number < 600 ? number : undefined;
}

/** The words for the state of a link. */
const STATES = {
  open: /^(?:active?|enabled|live|published|public|ok|aktiv|actief|aktywn[ya]|aktif|使用中|actif|a[ct]+iv[oa]|актив\S*|[啟启]用中?|正常|有[效効]|활성)$/i,
  deleted: /^(?:deleted|removed|trash(?:ed)?|gelöscht|supprimé|eliminad[oa]|удал\S+|已?[刪删]除|削除済?み?|삭제됨?)$/i,
  banned: /^(?:banned|blocked|spam|flagged|suspended|gesperrt|bloqué|bloquead[oa]|заблок\S+|已?封[鎖锁禁])$/i,
  expired:
    /^(?:expired|abgelaufen|expiré|(?:expir|caduc)ad[oa]|ист[её]к\S*|已?(?:[過过]期|到期|失效)|期限切れ|만료됨?)$/i,
  disabled:
    /^(?:disabled|(?:in|not )a[ck]?ti[vf][eoa]?|d[eéi]s?a[ckt]?tiv\S+|inattiv[oa]|inactief|nieaktywn[ya]|pasif|offline|已?下架|paused|draft|closed|unpublished|отключ\S+|неактив\S*|已?[停禁]用|[關关][閉闭]|[無无][效効]|비활성)$/i,
  protected: /^(?:private|locked|(?:password[ _-]?)?protected)$/i,
};

export type State = keyof typeof STATES;

export function parseState(text: string): State | undefined {
  return (Object.keys(STATES) as State[]).find((state) => STATES[state].test(text));
}

export function isTotalsLabel(text: string): boolean {
  return /^(?:(?:grand |sub)?tota+l[se]?|sum(?:me|a)?|gesamt\S*|razem|toplam|итого|всего|[合總总小][計计]|総計|合共|[합총]계)\s?[:：]?$/i.test(
    text,
  );
}
