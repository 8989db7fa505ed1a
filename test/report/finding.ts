import assert from 'node:assert/strict';
import { summarize } from './calls';

export const messages = (kind, list, idleMs = 0) =>
  summarize(list, idleMs)
    .findings.filter((finding) => finding.kind === kind)
    .map((finding) => finding.message);

export function finding(
  kind,
  { appears, absent }: { appears: Record<string, any>; absent: Record<string, any> },
) {
  describe(kind, () => {
    for (const [when, [list, expected]] of Object.entries(appears)) {
      it(`appears ${when}`, () => assert.deepEqual(messages(kind, list), [expected]));
    }
    for (const [when, list] of Object.entries(absent)) {
      it(`is absent ${when}`, () => assert.deepEqual(messages(kind, list), []));
    }
  });
}
