import assert from 'node:assert/strict';
import { alertRules, configOf, ruleGroups } from './files';
import { usePromtool } from './promtool';
import { FIRING, hourlyQuota, QUIET, sleepingFunction, type Scenario } from './scenarios';
import {
  between,
  calls,
  counter,
  fleet,
  MODEL,
  selector,
  spending,
  serverErrors,
  throttled,
  unauthorized,
} from './traffic';

describe('Prometheus rules', function () {
  this.timeout(300_000);
  const { run, testRules } = usePromtool(ruleGroups, '15s');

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
    return testRules(scenario, {
      promql_expr_test: [firing(`${minutes}m`, minutes, fires), firing('', minutes, resolves ? [] : fires)],
    });
  }

  /** Each test also starts the next one's run, which keeps a second core busy. */
  function testEach(scenarios: Record<string, Scenario>) {
    const entries = Object.entries(scenarios);
    const runs: Promise<void>[] = [];
    const start = (index: number) => (runs[index] ??= testAlerts(entries[index][1]));
    entries.forEach(([name], index) =>
      it(name, () => {
        if (index + 1 < entries.length) start(index + 1).catch(() => {});
        return start(index);
      }),
    );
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
      fleet((on) => [
        spending(12, on),
        spending(6, { ...on, gen_ai_request_model: 'small' }),
        counter('apidepth_tokens_total', 4000, { ...MODEL, ...on, gen_ai_token_type: 'input' }),
        counter('apidepth_tokens_total', 500, { ...MODEL, ...on, gen_ai_token_type: 'output' }),
        counter('apidepth_tokens_cached_total', 3000, { ...MODEL, ...on }),
        counter('apidepth_call_unpriced_total', 20, { ...MODEL, ...on, gen_ai_request_model: 'own' }),
      ]),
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
      near('3600 * model:apidepth_cost:rate5m{gen_ai_request_model="large"}', 36),
      near('3600 * vendor:apidepth_cost:rate5m', 54),
      near('model:apidepth_cached_tokens:ratio_rate5m', 0.75),
      near('model:apidepth_unpriced_calls:rate5m{gen_ai_request_model="large"}', 0),
      near('vendor:apidepth_unpriced_calls:rate5m', 1),
      { expr: 'model:apidepth_cost:rate5m{gen_ai_request_model="own"}', eval_time: '10m', exp_samples: [] },
      // 4,000 left at 100 a minute. The slope is fitted to steps, so it is not exact.
      near('quota:apidepth_exhaustion_seconds:deriv5m', 2400, 120),
    ];
    return testRules({ minutes: 10, series }, { promql_expr_test });
  });

  it('count the calls of a function that sleeps, and keep its alert between runs', () => {
    const fastBurn = 'ALERTS{alertname="VendorErrorBudgetFastBurn", alertstate="firing"}';
    // Three runs follow the first, which has nothing to be compared with. The alert is there at each of
    // the 80 evaluations in 20 minutes.
    const promql_expr_test = [
      ['round(15 * sum(sum_over_time(vendor:apidepth_calls:rate5m[1h])))', 300],
      [`sum(count_over_time(${fastBurn}[20m]))`, 80],
    ].map(([expr, value]) => ({ expr, eval_time: '39m', exp_samples: [{ labels: '{}', value }] }));
    return testRules({ minutes: 39, series: sleepingFunction(serverErrors) }, { promql_expr_test });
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
          runbook_url: 'http://localhost:9090/user/runbook.md#instancefailingalone',
        },
      },
    ];
    return testRules(FIRING['one instance of three times out'], {
      alert_rule_test: [{ eval_time: '20m', alertname: 'InstanceFailingAlone', exp_alerts }],
    });
  });

  it('take steady 403s as usual after an hour, and still see a surge above them', () => {
    const series = [calls(between(0, 80, 80)), unauthorized(20, { error_type: '403' })];
    return testRules(
      { minutes: 90, series },
      { promql_expr_test: [firing('10m', 80, []), firing('', 90, ['VendorAuthFailures'])] },
    );
  });

  describe('fire exactly the right alerts when', () => {
    testEach(FIRING);

    it('(these cover every alert)', () => {
      const fired = Object.values(FIRING).flatMap(({ fires = [] }) =>
        fires.map((alert) => alert.split(' ')[0]),
      );
      // spending.stack.ts has the days of traffic that this one needs.
      fired.push('AiSpendingHigh');
      assert.deepEqual(new Set(fired), new Set(alertRules.map((rule) => rule.alert)));
    });
  });

  describe('stay quiet on', () => {
    testEach(QUIET);
  });
});
