import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import Anthropic from '@anthropic-ai/sdk';
import OpenAI from 'openai';
import { useTelemetry } from '../../support/telemetry';
import { until } from '../../support/until';
import { useHeardCalls } from './heard-calls';
import { MODEL_REPLIES } from './model-replies';
import { chat, content, converse, GEMINI, message, response } from './reply-shapes';
import { type Answer, json, post, SENDERS, sse, streamed, useReplyingVendor } from './replying-vendor';

const CHAT = 'api.openai.com/v1/chat/completions';
const MESSAGES = 'api.anthropic.com/v1/messages';
const RESPONSES = 'api.openai.com/v1/responses';
const USAGE = { input_tokens: 6, output_tokens: 7 };
const ENDED_EARLY = ['network_error', 'stream_ended_early'];

const firstPieces = (answer: Answer, count: number): Answer => ({
  ...answer,
  body: (answer.body as string[]).slice(0, count),
});

describe("a model's answer", () => {
  const extraVendors = { gateway: { hosts: 'llm.example', kind: 'openai' as const } };
  const telemetry = useTelemetry('both', { options: { extraVendors } });
  const vendor = useReplyingVendor();
  const heard = useHeardCalls();

  async function lastCall() {
    await until(() => heard.length > 0, 'the call');
    return heard.pop()!;
  }
  async function call(target: string, answer: Answer, send = post) {
    await send(vendor.next(target, answer), '{"model":"a-model"}');
    return lastCall();
  }
  const verdict = ({ outcome, errorType }: any) => [outcome, errorType];

  describe('that closes before its last event', () => {
    const UNCERTAIN = ['a gateway whose input leaves out the cache', 'Workers AI'];
    it('is a network error in each format whose end is certain', async () => {
      for (const { name, target, streamTarget = target, stream } of MODEL_REPLIES) {
        if (!stream || stream.body!.length < 2) continue;
        const expected = UNCERTAIN.includes(name) ? ['success', undefined] : ENDED_EARLY;
        assert.deepEqual(
          [name, ...verdict(await call(streamTarget, firstPieces(stream, 1)))],
          [name, ...expected],
        );
      }
    });

    it('is one through every client', async () => {
      for (const send of Object.values(SENDERS))
        assert.deepEqual(
          verdict(await call(MESSAGES, firstPieces(message('a', USAGE).stream, 2), send)),
          ENDED_EARLY,
        );
    });

    it("is one where Anthropic's SDK throws", async () => {
      const baseURL = vendor.next('api.anthropic.com/', firstPieces(message('a', USAGE).stream, 2));
      const { messages } = new Anthropic({ apiKey: 'key', baseURL });
      await assert.rejects(messages.stream({ model: 'a', max_tokens: 9, messages: [] }).finalMessage());
      assert.deepEqual(verdict(await lastCall()), ENDED_EARLY);
    });

    it("is one where OpenAI's SDK throws", async () => {
      const baseURL = vendor.next('api.openai.com/v1', firstPieces(chat('a', {}).stream, 1));
      const { completions } = new OpenAI({ apiKey: 'key', baseURL }).chat;
      await assert.rejects(completions.stream({ model: 'a', messages: [] }).finalMessage(), /finish_reason/);
      assert.deepEqual(verdict(await lastCall()), ENDED_EARLY);
    });

    it('is a success with a finish reason and no [DONE], or the other way round', async () => {
      assert.equal((await call(CHAT, firstPieces(chat('a', {}).stream, 2))).outcome, 'success');
      assert.equal((await call(CHAT, streamed(sse({ choices: [] }, '[DONE]')))).outcome, 'success');
    });

    it('is a success if it cannot be read, or is plain JSON after all', async () => {
      const headers = { 'content-type': 'text/event-stream', 'content-encoding': 'unheard-of' };
      assert.equal((await call(MESSAGES, { headers, body: 'data: {}\n\n' })).outcome, 'success');
      assert.equal((await call(MESSAGES, streamed('{}'))).outcome, 'success');
    });

    it('is cancelled, with no cost, if the reader leaves it', async () => {
      const [start] = message('claude-sonnet-4-20250514', USAGE).stream.body as string[];
      const url = vendor.next(MESSAGES, streamed([start!, new Promise(() => {})]));
      const reader = (await fetch(url, { method: 'POST', body: '{}' })).body!.getReader();
      await reader.read();
      await reader.cancel();
      const { outcome, costUsd, unpriced } = await lastCall();
      assert.deepEqual([outcome, costUsd, unpriced], ['cancelled', undefined, undefined]);
    });
  });

  it('is timed to its first event, not to the headers or a comment', async () => {
    const gates: ((value?: unknown) => void)[] = [];
    const gate = () => new Promise((open) => gates.push(open));
    const [first, ...rest] = chat('a', {}).stream.body as string[];
    const answer = streamed([': PROCESSING\n\n', gate(), first!, gate(), ...rest]);
    const reply = await fetch(vendor.next(CHAT, answer), { method: 'POST', body: '{}' });
    for await (const _ of reply.body!) await sleep(60).then(gates.shift());
    const { timing, durationMs } = await lastCall();
    const { ttfbMs, firstChunkMs } = timing as Required<typeof timing>;
    assert.ok(firstChunkMs > ttfbMs + 50 && firstChunkMs < durationMs - 50, JSON.stringify(timing));
    const { attributes } = await telemetry.expectCall({});
    assert.ok(Math.abs(attributes['gen_ai.response.time_to_first_chunk'] - firstChunkMs / 1000) < 1e-5);
  });

  const incomplete = (reason: string) =>
    response('a', USAGE, { status: 'incomplete', incomplete_details: { reason } });
  const cuts: [{ target: string; streamTarget?: string; plain: Answer; stream?: Answer }, string, string?][] =
    [
      [{ target: CHAT, ...chat('a', {}, 'length') }, 'length', 'limit'],
      [{ target: CHAT, ...chat('a', {}, 'content_filter') }, 'content_filter', 'blocked'],
      [{ target: CHAT, ...chat('a', {}, 'tool_calls') }, 'tool_calls'],
      [{ target: RESPONSES, ...incomplete('max_output_tokens') }, 'max_output_tokens', 'limit'],
      [{ target: MESSAGES, ...message('a', USAGE, 'max_tokens') }, 'max_tokens', 'limit'],
      [{ target: MESSAGES, ...message('a', USAGE, 'refusal') }, 'refusal', 'blocked'],
      [content(GEMINI, 'a', {}, 'MAX_TOKENS'), 'MAX_TOKENS', 'limit'],
      [content(GEMINI, 'a', {}, 'SAFETY'), 'SAFETY', 'blocked'],
      [
        {
          ...content(GEMINI, 'a', {}),
          plain: json({ promptFeedback: { blockReason: 'OTHER' } }),
          stream: streamed(sse({ promptFeedback: { blockReason: 'OTHER' } })),
        },
        'OTHER',
        'blocked',
      ],
      [converse('a', {}, 'guardrail_intervened'), 'guardrail_intervened', 'blocked'],
    ];
  for (const [{ target, streamTarget = target, plain, stream }, reason, cut] of cuts) {
    it(`that ends with ${reason} is a success, ${cut ? `noted as ${cut}` : 'and whole'}`, async () => {
      for (const { outcome, finishReasons, cutAnswer } of [
        await call(target, plain),
        await call(streamTarget, stream!),
      ])
        assert.deepEqual([outcome, finishReasons, cutAnswer], ['success', [reason], cut]);
    });
  }

  it('has a finish reason for each choice', async () => {
    const choices = ['stop', 'stop', 'length'].map((finish_reason) => ({ finish_reason }));
    assert.deepEqual((await call(CHAT, json({ choices }))).finishReasons, ['stop', 'stop', 'length']);
  });
});
