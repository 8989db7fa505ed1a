import type { Receipt } from '../export/receipt';

/** The variables that a user would change to mend a destination. */
export interface Knobs {
  readonly address: string;
  readonly credentials: string;
  /** Only OTLP has a choice of protocol. */
  readonly protocol?: string;
  readonly clientCertificate?: string;
}

const FAULTS: readonly (readonly [RegExp, (knobs: Knobs) => string])[] = [
  [
    /^a web page$/,
    ({ address, credentials }) =>
      'The reply is a web page, such as a sign-in page, so the data did not reach a backend. ' +
      `Check ${address}, and what a gateway on the way wants in ${credentials}.`,
  ],
  [
    /ENOTFOUND|EAI_AGAIN/,
    ({ address }) => `DNS has no address for the host. Check its spelling in ${address}, and your resolver.`,
  ],
  [
    /ECONNREFUSED/,
    ({ address }) =>
      `The connection was refused. Start the collector, or correct the host and port in ${address}.`,
  ],
  [
    /EPROTO|WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/,
    ({ address }) =>
      `TLS failed, because the port does not speak it. Check the scheme and port in ${address}.`,
  ],
  [
    /CERT_HAS_EXPIRED|CERT_NOT_YET_VALID/,
    () => "TLS failed, because the certificate is out of date. Check this machine's clock, or renew it.",
  ],
  [
    /ALTNAME/i,
    ({ address }) => `TLS failed, because the certificate is for another host. Check the host in ${address}.`,
  ],
  [
    /ALERT_(?:CERTIFICATE|BAD_CERTIFICATE|UNKNOWN_CA|HANDSHAKE_FAILURE)|ERR_OSSL/,
    ({ clientCertificate }) =>
      clientCertificate
        ? `TLS failed, because the client's certificate is missing or was not accepted. Check ${clientCertificate}.`
        : 'TLS failed, because the server wants a client certificate or other ciphers.',
  ],
  [
    /CERT|UNABLE_TO_VERIFY|ERR_TLS|ERR_SSL(?!.*NO_APPLICATION_PROTOCOL)/,
    () =>
      'TLS failed, because the certificate is not trusted. For a private authority or an inspecting proxy, ' +
      'put its certificate in a file and set NODE_EXTRA_CA_CERTS.',
  ],
  [
    /ETIMEDOUT/,
    ({ address }) => `The request timed out. Check that no firewall blocks the host and port in ${address}.`,
  ],
  [
    /ENETUNREACH|EHOSTUNREACH/,
    ({ address }) => `There is no route to the host. Check the network, and the host in ${address}.`,
  ],
  [
    /ECONNRESET|EPIPE|HPE_|NO_APPLICATION_PROTOCOL|ERR_HTTP2/,
    ({ address, protocol }) =>
      `The server closed the connection or speaks another protocol. Check the scheme and port in ${address}` +
      (protocol ? `, and ${protocol}: grpc is usually on 4317, http/protobuf on 4318.` : '.'),
  ],
];

function adviceForStatus(status: number, { address, credentials, protocol }: Knobs): string {
  if (status === 401 || status === 403) return `The key was refused (HTTP ${status}). Check ${credentials}.`;
  if (status >= 300 && status < 400) {
    return `The reply is a redirect (HTTP ${status}), which is not followed. Put the final URL in ${address}.`;
  }
  if (status === 404 || status === 405) {
    return `The server takes no data at this path (HTTP ${status}). Check the path in ${address}.`;
  }
  if (status === 429 || status >= 500)
    return `The server is failing or busy (HTTP ${status}). Try again later.`;
  return `The server rejected the data (HTTP ${status}). Check ${address}${protocol ? ` and ${protocol}` : ''}.`;
}

/** What went wrong and what to fix, if anything did. */
export function diagnose(receipt: Receipt, knobs: Knobs): string | undefined {
  if ('rejected' in receipt) {
    if (receipt.rejected === 0) return undefined;
    return 'The backend answered that it rejected the item (partialSuccess). Set OTEL_LOG_LEVEL=debug to see its reason.';
  }
  const { code, status, message } = receipt;
  if (status !== undefined) return adviceForStatus(status, knobs);
  if (code === undefined) return message.endsWith('.') ? message : `The request failed: ${message}.`;
  const advice = FAULTS.find(([pattern]) => pattern.test(code))?.[1];
  return advice?.(knobs) ?? `The request failed (${code}). Check ${knobs.address}.`;
}
