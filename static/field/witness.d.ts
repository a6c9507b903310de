// The witness point's part of a pack, made by siteapp/qa/witness_report.py.

/** What an inspector said of some bars. */
export interface Statement {
  id: string;
  bars: number[];
  at: number;
  earliest: number;
  latest: number;
  by: string;
  author: string;
  role: string;
  device: string;
  says: string;
  /** The ids of these bars' records that the inspector's tablet held. */
  known: string[];
  note: string;
  words: string;
  unsent?: boolean;
}

export interface WitnessPoint {
  /** "none", "holes" or "throughout". */
  asked: string;
  statements: Statement[];
  /** By person. */
  worked_on: Record<string, number[]>;
  /** The releases that the server counts for each drilled hole. */
  counting: { bars: number[]; attempt: number; releases: string[] }[];
  to_release: number[];
  to_watch: number[];
  to_confirm: number[];
}
