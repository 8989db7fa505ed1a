// AiSpendingHigh needs days of history, so its rules run alone here, every five minutes.
import { ruleGroups } from './files';
import { usePromtool } from './promtool';
import { between, counter, from, MODEL, type Series, servedWhile, spending } from './traffic';

const HOUR = 60;
const DAY = 24 * HOUR;
/** When something happens to a service that has a history. */
const START = DAY + 6 * HOUR;

const groups = ruleGroups.map(({ name, rules }) => ({
  name,
  rules: rules.filter(({ expr }) => /apidepth_(cost|call_unpriced|unpriced)/.test(expr)),
}));

const loop = (start: number, end: number, dollarsAnHour = 100) =>
  spending(between(start, end, dollarsAnHour), { gen_ai_request_model: 'looping' });
const every = (period: number, start: number, end: number, dollarsAnHour: number) =>
  spending((minute) => between(start, end, dollarsAnHour)(minute % period), { instance: 'batch' });

/** The counter as a process reports it that restarts at `restart`. */
const restarted = (restart: number, { series, values }: Series): Series => ({
  series,
  values: (minutes) =>
    values(minutes).map((total, minute, all) => (minute < restart ? total : +total - +all[restart])),
});

describe('AiSpendingHigh', function () {
  this.timeout(300_000);
  const { testRules } = usePromtool(groups, '5m');

  /** Each stretch is `[start, end, state]`. The alert fires at every evaluation in it, or at none. */
  function expectAlert(series: Series[], ...stretches: [number, number, 'firing' | 'quiet'][]) {
    const promql_expr_test = stretches.map(([start, end, state]) => ({
      expr: `sum(count_over_time(ALERTS{alertstate="firing"}[${end - start}m]))`,
      eval_time: `${end}m`,
      exp_samples: state === 'firing' ? [{ labels: '{}', value: (end - start) / 5 }] : [],
    }));
    return testRules({ minutes: stretches.at(-1)![1], series }, { promql_expr_test });
  }

  describe('fires', () => {
    it('for as long as a loop runs, ends after it, and fires again when it comes back', () => {
      const [end, again] = [START + 2 * DAY, START + 3 * DAY];
      return expectAlert(
        [spending(4), spending((m) => between(START, end, 100)(m) + from(again, 30)(m), { instance: 'b' })],
        [0, START, 'quiet'],
        [START + 15, end, 'firing'],
        [end + HOUR, again, 'quiet'],
        [again + 35, again + 2 * HOUR, 'firing'],
      );
    });

    it('for a service that has spent nothing for days', () =>
      expectAlert([loop(3 * DAY, Infinity)], [0, 3 * DAY, 'quiet'], [3 * DAY + 10, 4 * DAY, 'firing']));

    it('for a new process, after days in which the service did not run', () =>
      expectAlert(
        [
          ...servedWhile((minute) => minute < HOUR, [spending(1)]),
          ...servedWhile((minute) => minute >= 3 * DAY, [spending(from(3 * DAY, 100), { instance: 'b' })]),
        ],
        [0, 3 * DAY, 'quiet'],
        [3 * DAY + 15, 4 * DAY, 'firing'],
      ));

    it('for a loop in a function that runs every half hour', () =>
      expectAlert(
        servedWhile(
          (minute) => minute % 30 >= 1 && minute % 30 <= 3,
          [spending((minute) => (minute % 30 > 0 ? 0 : minute < START ? 30 : 3000))],
        ),
        [0, START, 'quiet'],
        [START + 10, START + 6 * HOUR, 'firing'],
      ));

    it('for spending that grows by half each hour', () =>
      expectAlert(
        [spending((minute) => 4 * 1.5 ** Math.max(0, (minute - START) / HOUR))],
        [START + 5 * HOUR, START + 8 * HOUR, 'firing'],
      ));

    it('for a week after a lasting rise, which is usual from then on', () =>
      expectAlert(
        [spending(4), loop(START, Infinity)],
        [START + 15, START + 7 * DAY - 2 * HOUR, 'firing'],
        [START + 7 * DAY, START + 9 * DAY, 'quiet'],
      ));

    it('at the first run of a weekly job, and not at the second', () =>
      expectAlert(
        [spending(4), every(7 * DAY, START, START + HOUR, 100)],
        [START + 15, START + HOUR, 'firing'],
        [START + 2 * HOUR, START + 8 * DAY, 'quiet'],
      ));

    it('with the service, the amount and the calls that the amount lacks', () => {
      const odd = 'the "mailer"';
      const series = [
        loop(START, Infinity),
        counter('apidepth_call_unpriced_total', 2, MODEL),
        spending(from(START, 20), { job: odd }),
        spending(500, { job: 'steady' }),
      ];
      const alert = (job: string, dollars: string, lacks = '') => ({
        exp_labels: { job, severity: 'critical' },
        exp_annotations: {
          summary: `${job} spent an estimated $${dollars} on AI calls in the last hour, over four times its usual peak${lacks}`,
          runbook: 'docs/runbook.md#aispendinghigh',
          runbook_url: 'http://localhost:9090/user/runbook.md#aispendinghigh',
        },
      });
      const exp_alerts = [
        alert('shop', '100.00', ', and 120 more call(s) had no price'),
        alert(odd, '20.00'),
      ];
      const minutes = START + 2 * HOUR;
      return testRules(
        { minutes, series },
        { alert_rule_test: [{ eval_time: `${minutes}m`, alertname: 'AiSpendingHigh', exp_alerts }] },
      );
    });
  });

  describe('stays quiet on', () => {
    const sinceStart = (series: Series) => servedWhile((minute) => minute >= START, [series]);
    const QUIET: Record<string, Series[]> = {
      'a new service beside an old one': [spending(1), ...sinceStart(spending(100, { job: 'new' }))],
      'a hundred times a tiny amount': [spending(0.04), loop(START, Infinity, 4)],
      'a busy day at three times the usual': [spending(20), loop(START, Infinity, 40)],
      'a counter that is reset': [restarted(START + 2, spending(20))],
      'a new replica, first seen with the spending of its past': [
        spending(20),
        ...sinceStart(spending(20, { instance: 'b' })),
      ],
      'a daily peak of fifty times the rest of the day': [spending(2), every(DAY, 9 * HOUR, 11 * HOUR, 100)],
      'a daily job that ended just before the service was first seen': [
        spending(2),
        every(DAY, DAY - 40, DAY - 30, 100),
      ],
      'a move to another vendor': [
        spending(between(0, START, 20)),
        ...sinceStart(spending(20, { apidepth_vendor: 'anthropic' })),
      ],
      'a Collector that is away for 50 minutes, then for five hours': servedWhile(
        (minute) =>
          !between(START, START + 50, 1)(minute) && !between(2 * DAY, 2 * DAY + 5 * HOUR, 1)(minute),
        [spending(20)],
      ),
    };
    for (const [name, series] of Object.entries(QUIET))
      it(name, () => expectAlert(series, [0, START + 30 * HOUR, 'quiet']));
  });
});
