/** A set whose members know their place in it. A `Set` would be rehashed every few calls, as they come and go. */
export class Roster<Member extends { place: number }> {
  private readonly members: Member[] = [];

  get size(): number {
    return this.members.length;
  }

  add(member: Member): void {
    member.place = this.members.push(member) - 1;
  }

  delete(member: Member): void {
    const last = this.members.pop() as Member;
    if (last !== member) this.members[(last.place = member.place)] = last;
  }

  /** A copy, so that members may leave meanwhile. */
  list(): Member[] {
    return this.members.slice();
  }
}
