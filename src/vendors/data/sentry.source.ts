export default {
  packages: { '@sentry/api@0.1.0': { files: /^dist\/index\.js$/, call: /url: (?=")/g } },
  written: `
  /api/{}/(envelope|store|minidump|security) /api/0/(organizations|projects)
  /api/0/organizations/{}(|/events|/stats_v2|/sessions|/chunk-upload|/releases/{}/(deploys|files|commits))
  /api/0/organizations/{}/(projects|teams|members|issues|releases|monitors|repos|replays|dashboards)(|/{})
  /api/0/projects/{}/{}(|/stats|/(issues|events|keys|releases|rules|hooks|environments|teams)(|/{}))
  /api/0/teams/{}/{}(|/projects|/members) /api/0(|/organizations/{})/issues/{}(|/events|/events/{}|/tags/{})
  /api/{}/(integration/otlp/v1/(traces|logs)|cron/{}/{}) /api/0/organizations/{}/(alert-rules|detectors|workflows)(|/{})
  /api/0/(organizations/{}|projects/{}/{})/releases/{}/(files|files/{}|commits|assemble)
  /api/0/organizations/{}/(artifactbundle/assemble|monitors/{}/checkins|monitors/{}/checkins/{})
  /api/0/projects/{}/{}/(files/(dsyms|difs/assemble)|user-feedback|(keys|rules|hooks)/{}/stats)
  /api/0(|/organizations/{})/issues/{}/(comments|comments/{}|hashes|tags|tags/{}/values)`,
};
