// Marks, effects and passes mount in any order, and none is inside another. They meet here.
import type { Hdr } from '../../passes/chain/members.js';

/** Gives a pass a mark or an effect, and returns the function that takes it back. */
export type Notice = (hdr: Hdr) => () => void;

class Board {
  private readonly passes = new Map<Hdr, Map<Notice, () => void>>();
  private readonly notices = new Set<Notice>();

  /** Gives a pass all notices, now and later. Returns the function that takes them back. */
  join(hdr: Hdr): () => void {
    const given = new Map([...this.notices].map((notice) => [notice, notice(hdr)]));
    this.passes.set(hdr, given);
    return () => {
      this.passes.delete(hdr);
      for (const takeBack of given.values()) takeBack();
    };
  }

  /** Gives all passes a notice, now and later. Returns the function that takes it back. */
  post(notice: Notice): () => void {
    this.notices.add(notice);
    for (const [hdr, given] of this.passes) given.set(notice, notice(hdr));
    return () => {
      this.notices.delete(notice);
      for (const given of this.passes.values()) {
        given.get(notice)?.();
        given.delete(notice);
      }
    };
  }
}

const boards = new WeakMap<object, Board>();

export function boardOf(renderer: object): Board {
  if (!boards.has(renderer)) boards.set(renderer, new Board());
  return boards.get(renderer) as Board;
}
