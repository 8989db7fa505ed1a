// Written out so that nothing is read from disk at import. A test keeps them equal to package.json.
export const PACKAGE_NAME = 'apidepth-otel';
export const PACKAGE_VERSION = '0.3.0';
