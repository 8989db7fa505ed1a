export default { packages: { 'groq-sdk@1.6.0': { generator: 'stainless' } } };
