import { readOperations } from '../../../scripts/vendors/azure-readers';

export default {
  packages: {
    '@azure/keyvault-secrets@4.11.2': readOperations,
    '@azure/keyvault-keys@4.10.2': readOperations,
    '@azure/keyvault-certificates@4.10.3': readOperations,
  },
  // The version may be empty, which means the newest.
  written: `
      /(secrets|keys|certificates)/{}
      /keys/{}/(encrypt|decrypt|sign|verify|wrapkey|unwrapkey|release|attestation)`,
};
