// @vercel/otel starts a span around each `fetch()`, some time before the request, and does not make it the active one.
import { type SdkSpan, scopeName } from '../sdk-span';

export const isVercelFetch = (span: SdkSpan): boolean => scopeName(span) === '@vercel/otel/fetch';
