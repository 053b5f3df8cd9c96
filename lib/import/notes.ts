const PLACES_NAMED = 3;

/** Notes something about the row that is being read. */
export type Note = (note: string) => void;

/** Collects a source's notes. One that applies to many rows stays one note. */
export class Notes {
  readonly list: string[] = [];
  private readonly repeated = new Map<string, { index: number; places: string[]; count: number }>();

  add(note: string): void {
    if (!this.list.includes(note)) this.list.push(note);
  }

  addAt(where: string, note: string): void {
    const entry = this.repeated.get(note) ?? { index: this.list.length, places: [], count: 0 };
    this.repeated.set(note, entry);
    entry.count += 1;
    if (entry.places.length < PLACES_NAMED) entry.places.push(where);
    const more = entry.count - entry.places.length;
    this.list[entry.index] = `${note} (${entry.places.join(', ')}${more > 0 ? ` and ${more} more` : ''}).`;
  }
}
