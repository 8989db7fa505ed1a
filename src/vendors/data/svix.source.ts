export default {
  packages: {
    'svix@2.8.0': { files: /^src\/api\/.*\.ts$/, call: /new SvixRequest\(\s*HttpMethod\.\w+,/g },
  },
  // Routes that older SDKs call.
  written: `
  /api/v1/app/{}/(msg/{}/(attempt|endpoint/{}/attempt)|endpoint/{}/transformation) /api/v1/auth/dashboard-access/{}`,
};
