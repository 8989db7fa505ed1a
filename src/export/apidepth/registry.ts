import { type Settings, isSdkDisabled } from '../../config/options';
import { setRemoteVendors } from '../../vendors/remote-vendors';
import { collectorAddress } from './collector-address';
import { RegistryRefresher } from './registry-refresher';

const shared = new Map<string, { readonly refresher: RegistryRefresher; readonly users: Set<object> }>();

function publish(): void {
  setRemoteVendors([...shared.values()].flatMap(({ refresher }) => refresher.vendors));
}

/**
 * Adds the vendors of Apidepth's registry to every catalog, until the returned function is called.
 * Users of one key and collector share one download. Without a key, or when switched off, it does nothing.
 */
export function useRemoteRegistry(settings: Settings): () => void {
  const address = collectorAddress(settings);
  if (!settings.enabled || isSdkDisabled() || 'problem' in address) return () => {};

  const id = `${address.registryUrl.href} ${address.apiKey}`;
  let entry = shared.get(id);
  if (!entry) {
    entry = { refresher: new RegistryRefresher(address, settings, publish), users: new Set() };
    shared.set(id, entry);
    entry.refresher.start();
  }

  const { refresher, users } = entry;
  const user = {};
  users.add(user);
  return () => {
    if (!users.delete(user) || users.size > 0) return;
    refresher.stop();
    shared.delete(id);
    publish();
  };
}
