const NONE: ReadonlySet<never> = new Set();

/** Members by a key, each group in the order of joining. An empty group is forgotten. */
export class Groups<Member> {
  private readonly groups = new Map<string, Set<Member>>();

  get(key: string): ReadonlySet<Member> {
    return this.groups.get(key) ?? NONE;
  }

  add(key: string, member: Member): void {
    this.groups.set(key, (this.groups.get(key) ?? new Set<Member>()).add(member));
  }

  delete(key: string, member: Member): void {
    const group = this.groups.get(key);
    if (group?.delete(member) && group.size === 0) this.groups.delete(key);
  }
}
