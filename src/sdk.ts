export { type ApidepthSdk, startApidepth } from './start/start-apidepth';
export type { SdkStats, SpanStats } from './start/stats';
