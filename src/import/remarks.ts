/** What an import has to say besides its counts. Each sentence is kept once, however many rows give cause for it. */
export class Remarks {
  readonly notes = new Set<string>();
  readonly warnings = new Set<string>();
}
