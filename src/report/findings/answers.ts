import type { CallNotes } from '../../facts/call-notes';
import { endpointName } from '../format';
import { fromCalls } from './evidence';
import { about, atMostAFew, fromWhere, ofAllCalls, type Rule } from './rule';

const WORDS = {
  limit: ['cut at the token limit', 'Raise the limit on output tokens, or ask for less.'],
  blocked: ['blocked by a content filter', 'Check the finish reason before you use an answer.'],
};

export function cutAnswers(cause: NonNullable<CallNotes['cutAnswer']>): Rule {
  const [what, advice] = WORDS[cause];
  return fromCalls(
    ({ cutAnswer }) => cutAnswer === cause,
    (cases) => {
      const claims = cases.map(({ endpoint, count }) =>
        about(
          [endpoint],
          `The answer was ${what} on ${ofAllCalls(count, endpoint)} to ${endpointName(endpoint)}${fromWhere(endpoint)}. ${advice}`,
        ),
      );
      return atMostAFew(claims, `more endpoints had answers that were ${what}`);
    },
  );
}
