import type { Settings } from '../../config/options';
import type { Attribution } from '../../facts/attribution';
import type { ObservedCall } from '../../facts/call-notes';
import { PRICES_DATE, withCost } from '../../facts/cost/estimate';
import { drawFindings, VendorFindings } from '../findings/findings';
import type { Observation } from '../observation';
import { boundedEntry, Waiting } from './bounded';
import { CallLog, type LogEntry } from './call-log';
import { phasesOf } from './phases';
import { RouteLedger } from './route-ledger';
import { spendingOf, totalSpending } from './spending';
import type { Summary, VendorSummary } from './summary';
import { byUrgency, VendorLedger } from './vendor-ledger';
import { WebhookLedger } from './webhook-ledger';

const MAX_VENDORS = 100;
const MAX_OTHER_HOSTS = 50;
const MAX_AWAITING_A_CALLER = 2500;

type CostSettings = Pick<Settings, 'costs' | 'prices'>;

function summarizeAll(ledgers: ReadonlyMap<string, VendorLedger>, now: number): VendorSummary[] {
  const allTimeMs = [...ledgers.values()].reduce((sum, { timeMs }) => sum + timeMs, 0);
  return Array.from(ledgers, ([name, ledger]) => ledger.summarize(name, now, allTimeMs)).sort(byUrgency);
}

/** Takes any number of calls in bounded memory, and summarizes them at any moment. */
export class Ledger {
  readonly #startedAt: number;
  readonly #settings?: CostSettings;
  readonly #vendors = new Map<string, VendorLedger>();
  readonly #hosts = new Map<string, VendorLedger>();
  readonly #otherHosts = new Set<string>();
  readonly #routes = new RouteLedger();
  readonly #webhooks = new WebhookLedger();
  readonly #log = new CallLog();
  readonly #awaitingCaller = new Waiting<LogEntry>(MAX_AWAITING_A_CALLER);

  /** With `settings`, it prices the calls that arrive without a cost. */
  constructor(startedAt = Date.now(), settings?: CostSettings) {
    this.#startedAt = startedAt;
    this.#settings = settings;
  }

  add(observation: Observation): void {
    if (typeof observation === 'string') {
      this.#nameOtherHost(observation);
    } else if ('webhook' in observation) {
      this.#webhooks.add(observation.webhook);
    } else if ('attribution' in observation) {
      this.#attribute(observation.attribution);
    } else if ('inbound' in observation) {
      const { inbound } = observation;
      this.#routes.addRequest(inbound);
      if (inbound.serial) this.#vendors.get(inbound.serial.vendor)?.findings?.onInbound(inbound);
    } else if ('otherCall' in observation) {
      this.#nameOtherHost(observation.otherCall.vendor);
      this.#addCall(observation.otherCall, false);
    } else if ('vendor' in observation) {
      this.#addCall(this.#settings ? withCost(observation, observation, this.#settings) : observation, true);
    }
  }

  summarize(now = Date.now()): Summary {
    const vendors = summarizeAll(this.#vendors, now);
    const webhooks = this.#webhooks.summarize();
    const spending = totalSpending(vendors);
    const ledgers = [...this.#vendors.values(), ...this.#hosts.values()];
    return {
      startedAt: this.#startedAt,
      takenAt: now,
      calls: vendors.reduce((sum, { calls }) => sum + calls, 0),
      failed: vendors.reduce((sum, { failed }) => sum + failed, 0),
      unpricedCalls: 0,
      ...spending,
      pricesDate: spending.costUsd === undefined && !spending.unpricedCalls ? undefined : PRICES_DATE,
      vendors,
      webhooks,
      findings: drawFindings(vendors, (name) => this.#vendors.get(name)?.findings, webhooks, now),
      otherHosts: [...this.#otherHosts],
      hosts: summarizeAll(this.#hosts, now),
      routes: this.#routes.summarize(),
      log: this.#log.summarize(ledgers.flatMap((ledger) => ledger.notableCalls())),
    };
  }

  #addCall(call: ObservedCall, isToVendor: boolean): void {
    const entry = { call, phases: phasesOf(call), isToVendor };
    this.#ledgerOf(call.vendor, isToVendor).add(entry);
    this.#log.add(entry);
    if (call.id !== undefined) this.#awaitingCaller.put(call.id, entry);
  }

  #attribute(attribution: Attribution): void {
    const { callId, vendor, endpoint, route, source, inbound } = attribution;
    const entry = callId === undefined ? undefined : this.#awaitingCaller.take(callId);
    if (entry) entry.caller = { route, source, inbound };
    const isToVendor = entry?.isToVendor ?? this.#vendors.has(vendor);
    if (!entry && !isToVendor && !this.#hosts.has(vendor)) return;
    // The caller of a call that has been forgotten must not look cheaper than it was.
    const forgotten = callId !== undefined && endpoint.model !== undefined ? { unpricedCalls: 1 } : undefined;
    const spending = entry ? spendingOf(entry.call) : forgotten;
    this.#ledgerOf(vendor, isToVendor).attribute(attribution, spending);
    if (isToVendor && route !== undefined) this.#routes.addCall(route, attribution.inbound, spending);
  }

  #nameOtherHost(host: string): void {
    if (this.#otherHosts.size < MAX_OTHER_HOSTS) this.#otherHosts.add(host);
  }

  #ledgerOf(name: string, isVendor: boolean): VendorLedger {
    return isVendor
      ? boundedEntry(this.#vendors, MAX_VENDORS, name, () => new VendorLedger(new VendorFindings()))
      : boundedEntry(this.#hosts, MAX_OTHER_HOSTS, name, () => new VendorLedger());
  }
}
