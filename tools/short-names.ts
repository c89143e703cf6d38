/** The most common in minified code come first, as gzip gives those the shortest codes. */
const LETTERS = [...'etrniasolchudfmpgvbxwASCyBDEFJMKTkIRPGHNLOVWUjqzYXZQ'];
const SECOND_LETTERS = 21;
const KEYWORDS = ['do', 'if', 'in'];

/** Names of two letters. Those that follow one another begin alike, so a run of declarations compresses well. */
export const shortNames = (taken: Set<string>): string[] =>
  LETTERS.flatMap((first) => LETTERS.slice(0, SECOND_LETTERS).map((second) => first + second)).filter(
    (name) => !taken.has(name) && !KEYWORDS.includes(name),
  );
