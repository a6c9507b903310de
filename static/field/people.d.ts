// The people who share a tablet.

import type { Shared } from "./types.js";

/** Someone who may be named in a crew. */
export interface Colleague {
  id: string;
  name: string;
  role: string;
}

/** What is kept of a PIN. All but `wrong` are in hex. */
export interface Lock {
  salt: string;
  check: string;
  /** The person's key, which only the PIN opens. */
  sealed: string;
  /** The key's hash, by which the server says whether the key still holds. */
  stamp: string;
  /** Tries since the last right one. */
  wrong: number;
}

/** Someone who has signed in on this tablet. */
export interface Member {
  user: import("./types.js").User;
  lock?: Lock;
  /** Wrong PINs took their lock away. */
  barred?: boolean;
  crew?: Colleague[];
  /** Their sample by project, put aside while others have the tablet. */
  samples?: Record<string, Shared["tests"]>;
}
