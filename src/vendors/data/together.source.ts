const openai = { generator: 'stainless', base: '/v1' };

export default { packages: { 'together-ai@0.52.0': openai } };
