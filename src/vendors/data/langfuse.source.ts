const langfuse = {
  files: /^dist\/index\.mjs$/,
  call: /(?=["`]\/api\/public\/)/g,
  // Prompts and datasets may lie in folders.
  spanning: /\((?:promptName|datasetName)\)/,
};

export default {
  packages: {
    '@langfuse/core@6.1.1': langfuse,
    '@langfuse/core@4.6.1': langfuse,
  },
  // Routes that older SDKs call.
  written: `/api/public/(prompts|events|generations|spans|metrics/daily|otel/v1/metrics)`,
};
