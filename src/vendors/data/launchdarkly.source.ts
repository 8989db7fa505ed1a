export default {
  packages: {
    'launchdarkly-api-typescript@17.2.0': { generator: 'openapi-generator', files: /^dist\/api\.js$/ },
  },
  // What the SDKs that evaluate flags call.
  written: `
      /(all|flags|bulk|diagnostic|mping) /sdk/(latest-all|poll|stream) /sdk/latest-(flags|segments)(|/{})
      /mobile(|/events|/events/bulk|/events/diagnostic) /events/(bulk|diagnostic)/{} /(ping|sdk/goals)/{}
      /eval/{}(|/{+}) /meval(|/{+}) /sdk/(poll|stream)/eval(|/{+})
      (/sdk/evalx/{}|/sdk/eval/{}|/msdk/evalx)/(context|user|contexts/{+}|users/{+})`,
};
