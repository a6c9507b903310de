// Withdrawals, moves and the answers to them. siteapp/qa/pack_requests.py makes the pack's part.

import type { Work } from "./types.js";

/** A request, and how it stands. */
export interface Notice {
  id: string;
  at: number;
  by: string;
  bars: number[];
  reason: string;
  what: string;
  state: string;
  outcome: string;
  /** What a withdrawal or a move takes back. */
  records?: string[];
  move?: { to: string; mark: string; shift: number } | null;
  undo?: boolean;
  /** What a correction changes. */
  changes?: string[];
  /** It was made or answered on this tablet, and no pack shows that yet. */
  unsent?: boolean;
}

/** A record that no longer counts. */
export interface Gone extends Work {
  fate: string;
}

export interface TakingBack {
  notices: Notice[];
  /** By record: such as "Withdrawn" or "Moved from B2". */
  fates: Record<string, string>;
  gone: Work[];
  /** The record that each hold rests on. */
  holds: { rule: string; message: string; bars: number[]; record: string; awaits: boolean }[];
  /** By person: the records that nobody else has had a hand in. */
  owners: Record<string, string[]>;
  faulted: string[];
  /** By bar: the attempt that the engineer's last order began. */
  ordered: Record<number, number>;
}
