export default { packages: { '@mistralai/mistralai@2.7.0': { generator: 'speakeasy' } } };
