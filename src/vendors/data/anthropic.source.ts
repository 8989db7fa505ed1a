export default { packages: { '@anthropic-ai/sdk@1.23.0': { generator: 'stainless' } } };
