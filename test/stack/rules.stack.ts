import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { locate } from '../../scripts/stack/locate';
import { alertRules, configOf, ROOT, RULE_FILES, ruleGroups } from './files';
import * as traffic from './traffic';

const { between, calls, collectorUp, counter, fleet, from, openCircuit, quota, selector } = traffic;
const { notFound, serverErrors, throttled, timeouts, unauthorized } = traffic;

const slowFrom = (start: number) => (minute: number) => (minute >= start ? 0.9 : 0.2);
const hourlyReset = (minute: number) => 3600 - (minute % 60) * 60;
const hourlyQuota = (perMinute: number, labels = {}) =>
  quota((minute) => Math.max(0, 5000 - (minute % 60) * perMinute), hourlyReset, labels);

interface Scenario {
  minutes: number;
  series: (traffic.Series | traffic.Series[])[];
  /** Every alert that fires at any time, as `name` or `name instance`. */
  fires?: string[];
  /** Whether all of them have resolved by the end. */
  resolves?: boolean;
}

const FIRING: Record<string, Scenario> = {
  'every instance fails, then recovers': {
    minutes: 60,
    series: fleet((on) => [...calls(60, on), ...serverErrors(between(10, 20, 20), on)]),
    fires: ['VendorErrorBudgetFastBurn', 'VendorErrorBudgetSlowBurn', 'VendorFailingEverywhere'],
    resolves: true,
  },
  'one instance of three times out': {
    minutes: 20,
    series: [fleet((on) => calls(60, on)), timeouts(from(10, 20), { instance: 'b' })],
    fires: ['VendorErrorBudgetFastBurn', 'InstanceFailingAlone b'],
  },
  'one instance of two fails': {
    minutes: 20,
    series: [calls(600), calls(60, { instance: 'b' }), timeouts(from(10, 10), { instance: 'b' })],
    fires: ['InstanceFailingAlone b'],
  },
  'the only instance fails, which gives no verdict': {
    minutes: 20,
    series: [calls(60), serverErrors(from(10, 20))],
    fires: ['VendorErrorBudgetFastBurn'],
  },
  'every call fails, so that there is no series of successes': {
    minutes: 10,
    series: fleet((on) => timeouts(10, on)),
    fires: ['VendorErrorBudgetFastBurn', 'VendorFailingEverywhere'],
  },
  'one call in a hundred fails': {
    minutes: 45,
    series: [calls(99), serverErrors(1)],
    fires: ['VendorErrorBudgetSlowBurn'],
  },
  'every instance slows down': {
    minutes: 90,
    series: fleet((on) => calls(60, { ...on, seconds: slowFrom(70) })),
    fires: ['VendorEndpointSlow', 'VendorSlowEverywhere'],
  },
  'one instance slows down': {
    minutes: 90,
    series: fleet((on) => calls(60, { ...on, seconds: on.instance === 'c' ? slowFrom(70) : 0.2 })),
    fires: ['VendorEndpointSlow', 'InstanceSlowAlone c'],
  },
  'calls are throttled, with 429 or 403': {
    minutes: 30,
    series: [calls(60), throttled(between(5, 15, 5)), throttled(between(5, 15, 20), { error_type: '403' })],
    fires: ['VendorThrottling'],
    resolves: true,
  },
  'a quota falls too fast, until it resets': {
    minutes: 62,
    series: [calls(100), hourlyQuota(100)],
    fires: ['VendorQuotaRunningOut'],
    resolves: true,
  },
  'tokens fall too fast while requests last, and one instance has old figures': {
    minutes: 15,
    series: [
      hourlyQuota(10),
      hourlyQuota(100, { apidepth_ratelimit_quota: 'tokens' }),
      hourlyQuota(0, { apidepth_ratelimit_quota: 'tokens', instance: 'b' }),
    ],
    fires: ['VendorQuotaRunningOut'],
  },
  'a quota falls too fast, and an idle instance still shows the last period': {
    minutes: 15,
    series: [hourlyQuota(100), quota(7, 0, { instance: 'b' })],
    fires: ['VendorQuotaRunningOut'],
  },
  'a quota is spent already': {
    minutes: 10,
    series: quota(0, hourlyReset),
    fires: ['VendorQuotaRunningOut'],
  },
  'a key is revoked': {
    minutes: 15,
    series: [calls(between(0, 8, 60)), unauthorized(from(8, 60))],
    fires: ['VendorAuthFailures'],
  },
  'a circuit opens, then closes': {
    minutes: 15,
    series: openCircuit(between(5, 10, 1)),
    fires: ['VendorCircuitOpen'],
    resolves: true,
  },
  'the Collector stops': {
    minutes: 10,
    series: [collectorUp(between(0, 5, 1))],
    fires: ['CollectorDown collector:8889'],
  },
};

const QUIET: Record<string, Scenario> = {
  'healthy traffic': {
    minutes: 130,
    series: [
      fleet((on) => [
        ...calls(600, on),
        ...notFound(100, on),
        ...calls(2, { ...on, apidepth_cold_start: 'true' }),
      ]),
      serverErrors(1),
      throttled(1),
      unauthorized(1),
      hourlyQuota(70),
      openCircuit(0),
      collectorUp(1),
    ],
  },
  'traffic that has stopped': {
    minutes: 100,
    series: [
      fleet((on) => [calls(between(0, 70, 60), on), serverErrors(0, on), throttled(0, on)].flat()),
      quota(3, hourlyReset),
    ],
  },
  'a quiet vendor whose few calls fail, are refused or turn slow': {
    minutes: 100,
    series: [
      fleet((on) => calls(1, { ...on, seconds: slowFrom(70) })),
      fleet((on) => serverErrors(between(20, 22, 1), on)),
      throttled((minute) => (minute % 2 === 0 ? 1 : 0)),
      unauthorized(1),
    ],
  },
  'a wave of slow cold starts': {
    minutes: 90,
    series: [calls(60), calls(from(70, 60), { apidepth_cold_start: 'true', seconds: 2 })],
  },
  'a p95 that doubles by a few milliseconds': {
    minutes: 90,
    series: fleet((on) => calls(60, { ...on, seconds: (minute) => (minute < 70 ? 0.005 : 0.02) })),
  },
  'an instance that alone calls a slower endpoint': {
    minutes: 20,
    series: [fleet((on) => calls(60, on)), calls(60, { url_template: '/v1/files', seconds: 2 })],
  },
  'expected statuses and cancelled calls': {
    minutes: 20,
    series: [calls(60), serverErrors(60, { error_type: '' }), calls(60, { apidepth_outcome: 'cancelled' })],
  },
  'one burst against a quota': {
    minutes: 25,
    series: quota((minute) => (minute < 10 ? 5000 : 1000), hourlyReset),
  },
  'a spent quota that has reset since': {
    minutes: 15,
    series: [
      quota(0, 0),
      quota(0, 0, { job: 'reports' }),
      hourlyQuota(10, { job: 'reports', instance: 'b' }),
    ],
  },
  'a small quota of another service': {
    minutes: 15,
    series: [hourlyQuota(10), quota((minute) => (minute % 2 ? 10 : 60), 30, { job: 'reports' })],
  },
};

describe('Prometheus rules', function () {
  this.timeout(300_000);
  let promtool: string;
  let folder: string;

  before(function () {
    this.timeout(0);
    promtool = locate('promtool');
    folder = mkdtempSync(join(tmpdir(), 'apidepth-rules-'));
  });
  after(() => folder && rmSync(folder, { recursive: true }));

  function run(...args: string[]) {
    const { status, stdout, stderr } = spawnSync(promtool, args, { encoding: 'utf8' });
    assert.equal(status, 0, stdout + stderr);
  }

  function testRules({ minutes, series }: Scenario, expectations: object) {
    const input_series = series
      .flat()
      .map((input) => ({ series: input.series, values: input.values(minutes).join(' ') }));
    const file = join(folder, 'test.yaml');
    writeFileSync(
      file,
      stringify({
        rule_files: RULE_FILES.map((rules) => join(ROOT, rules)),
        evaluation_interval: '15s',
        group_eval_order: ruleGroups.map((group) => group.name),
        tests: [{ interval: '1m', input_series, ...expectations }],
      }),
    );
    run('test', 'rules', file);
  }

  function firing(range: string, minute: number, alerts: string[]) {
    const labelled = alerts.map((alert) => alert.split(' '));
    const all = 'ALERTS{alertstate="firing"}';
    return {
      expr: `group by (alertname, instance) (${range ? `max_over_time(${all}[${range}])` : all})`,
      eval_time: `${minute}m`,
      exp_samples: labelled.map(([alertname, instance]) => ({
        labels: selector('', instance ? { alertname, instance } : { alertname }),
        value: 1,
      })),
    };
  }

  function testAlerts(scenario: Scenario) {
    const { minutes, fires = [], resolves } = scenario;
    testRules(scenario, {
      promql_expr_test: [firing(`${minutes}m`, minutes, fires), firing('', minutes, resolves ? [] : fires)],
    });
  }

  it('pass promtool check, with the config', () => run('check', 'config', configOf('prometheus')));

  it('record the figures of known traffic', () => {
    const series = [
      calls(420),
      calls(60, { apidepth_cold_start: 'true', seconds: 2 }),
      serverErrors(30),
      throttled(60),
      unauthorized(30),
      counter('apidepth_call_retries_total', 120, { url_template: '/v1/charges' }),
      fleet((on) =>
        calls(60, { ...on, apidepth_vendor: 'openai', seconds: on.instance === 'c' ? 0.9 : 0.4 }),
      ),
      hourlyQuota(100),
    ];
    const expected = {
      'apidepth_calls:rate5m': 10,
      'apidepth_errors:ratio_rate5m': 0.05,
      'apidepth_throttled:rate5m': 1,
      'apidepth_cold_starts:ratio_rate5m': 0.1,
      'apidepth_retries:ratio_rate5m': 0.2,
      // Interpolated in the bucket from 0.1 to 0.25 s: the cold calls of 2 s are left out.
      'apidepth_warm_seconds:p50_5m': 0.175,
      'apidepth_warm_seconds:p95_5m': 0.2425,
      'apidepth_warm_seconds:p99_5m': 0.2485,
    };
    const near = (expr: string, value: number, tolerance = 1e-6) => ({
      expr: `count(abs(${expr} - ${value}) < ${tolerance})`,
      eval_time: '10m',
      exp_samples: [{ labels: '{}', value: 1 }],
    });
    const perLevel = Object.entries(expected).flatMap(([name, value]) =>
      ['vendor', 'endpoint'].map((level) => near(`${level}:${name}{apidepth_vendor="stripe"}`, value)),
    );
    const promql_expr_test = [
      ...perLevel,
      near('vendor:apidepth_errors:ratio_rate5m{apidepth_vendor="openai"}', 0),
      near('vendor:apidepth_auth_failures:ratio_rate5m{apidepth_vendor="stripe"}', 0.05),
      near('instance_endpoint:apidepth_warm_seconds:p95_to_fleet_median{instance="c"}', 2),
      // 4,000 left at 100 a minute. The slope is fitted to steps, so it is not exact.
      near('quota:apidepth_exhaustion_seconds:deriv5m', 2400, 120),
    ];
    testRules({ minutes: 10, series }, { promql_expr_test });
  });

  it('name the vendor, the instance and the figure in a verdict', () => {
    const exp_alerts = [
      {
        exp_labels: {
          apidepth_vendor: 'stripe',
          job: 'shop',
          instance: 'b',
          severity: 'warning',
          verdict: 'us',
        },
        exp_annotations: {
          summary: 'shop b fails 25% of its calls to stripe while others succeed: it is us',
          runbook: 'docs/runbook.md#instancefailingalone',
        },
      },
    ];
    testRules(FIRING['one instance of three times out'], {
      alert_rule_test: [{ eval_time: '20m', alertname: 'InstanceFailingAlone', exp_alerts }],
    });
  });

  it('take steady 403s as usual after an hour, and still see a surge above them', () => {
    const series = [calls(between(0, 80, 80)), unauthorized(20, { error_type: '403' })];
    testRules(
      { minutes: 90, series },
      { promql_expr_test: [firing('10m', 80, []), firing('', 90, ['VendorAuthFailures'])] },
    );
  });

  describe('fire exactly the right alerts when', () => {
    for (const [name, scenario] of Object.entries(FIRING)) it(name, () => testAlerts(scenario));

    it('(these cover every alert)', () => {
      const fired = Object.values(FIRING).flatMap(({ fires = [] }) =>
        fires.map((alert) => alert.split(' ')[0]),
      );
      assert.deepEqual(new Set(fired), new Set(alertRules.map((rule) => rule.alert)));
    });
  });

  describe('stay quiet on', () => {
    for (const [name, scenario] of Object.entries(QUIET)) it(name, () => testAlerts(scenario));
  });
});
