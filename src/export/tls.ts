// A part of its own, because these load all of node:crypto, which an export to a local collector does not need.
export { default as https } from 'node:https';
export { default as tls } from 'node:tls';
