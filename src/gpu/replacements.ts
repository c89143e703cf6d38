/** Properties that are changed for the length of a draw, and put back in the reverse order. It allocates nothing. */
export class Replacements {
  /** Owner, name, value, and whether the property was the owner's own. */
  private readonly saved: unknown[] = [];

  /** What to give `restore`, to put back only what is replaced from now on. */
  get mark(): number {
    return this.saved.length;
  }

  replace<Owner extends object, Name extends keyof Owner>(owner: Owner, name: Name, value: Owner[Name]): void {
    if (owner[name] === value) return;
    this.saved.push(owner, name, owner[name], Object.hasOwn(owner, name));
    owner[name] = value;
  }

  restore(mark = 0): void {
    const { saved } = this;
    while (saved.length > mark) {
      const wasOwn = saved.pop();
      const value = saved.pop();
      const name = saved.pop() as string;
      const owner = saved.pop() as Record<string, unknown>;
      // The assignment is for an inherited setter.
      owner[name] = value;
      if (!wasOwn) delete owner[name];
    }
  }
}
