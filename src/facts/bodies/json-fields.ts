/** The places in a JSON document that are looked at, as a tree. */
export interface JsonField<Name> {
  /** What the value here is reported as. Undefined on the way to deeper fields. */
  name?: Name;
  readonly members: { readonly key: string; readonly field: JsonField<Name> }[];
  element?: JsonField<Name>;
}

/** A path is keys joined by dots, where `[]` stands for each element of an array: `errors.[].type`. */
export function compileFields<Name>(paths: Iterable<readonly [path: string, name: Name]>): JsonField<Name> {
  const root: JsonField<Name> = { members: [] };
  for (const [path, name] of paths) path.split('.').reduce(fieldAt, root).name = name;
  return root;
}

function fieldAt<Name>(parent: JsonField<Name>, key: string): JsonField<Name> {
  if (key === '[]') return (parent.element ??= { members: [] });
  let member = parent.members.find((each) => each.key === key);
  if (!member) parent.members.push((member = { key, field: { members: [] } }));
  return member.field;
}
