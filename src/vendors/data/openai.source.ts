const openai = { generator: 'stainless', base: '/v1' };

export default { packages: { 'openai@7.74.1': openai, 'openai@6.49.0': openai } };
