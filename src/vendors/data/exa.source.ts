export default {
  written: `
  /(search|contents|findSimilar|answer|context|chat/completions|responses) /(responses|backtest)/{} /backtest
  /research/(v1|v0/tasks)(|/{}) /monitors(|/batch|/{}|/{}/trigger|/{}/runs|/{}/runs/{})
  /agent/runs(|/{}|/{}/(cancel|events|stop)) /agent/monitors(|/{}|/{}/(changes|entities))
  /websets/v0/(events|imports|monitors|webhooks|websets)(|/{}) /websets/v0/(teams/me|webhooks/{}/attempts)
  /websets/v0/monitors/{}/runs(|/{}) /websets/v0/websets/(preview|{}/cancel)
  /websets/v0/websets/{}/(enrichments|items|searches)(|/{}) /websets/v0/websets/{}/(enrichments|searches)/{}/cancel`,
};
