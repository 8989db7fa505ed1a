import type { Reply } from '../capture/call-record';

const STREAM_TYPE =
  /^(?:text\/event-stream|application\/(?:vnd\.amazon\.eventstream|x-ndjson|stream\+json))/i;

export const isEventStream = (reply: Reply): boolean => STREAM_TYPE.test(reply.header('content-type') ?? '');
