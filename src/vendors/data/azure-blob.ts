import type { CatalogVendor } from '../entry';

const STORAGE_DOMAIN = '(core.(windows.net|usgovcloudapi.net|chinacloudapi.cn)|storage.azure.net)';

/** By the names that Azure's own logs and metrics use. */
const BLOB_OPERATIONS = `
  ListContainers GET 0 comp=list
  GetBlobServiceProperties GET 0 restype=service comp=properties
  SetBlobServiceProperties PUT 0 restype=service comp=properties
  GetBlobServiceStats GET 0 restype=service comp=stats
  GetUserDelegationKey POST 0 restype=service comp=userdelegationkey
  GetAccountInformation GET 0 restype=account comp=properties
  GetAccountInformation GET 1 restype=account comp=properties
  GetAccountInformation GET 2 restype=account comp=properties
  FindBlobsByTags GET 0 comp=blobs
  FindBlobsByTags GET 1 restype=container comp=blobs
  BlobBatch POST 0 comp=batch
  BlobBatch POST 1 restype=container comp=batch
  CreateContainer PUT 1 restype=container
  DeleteContainer DELETE 1 restype=container
  GetContainerProperties GET 1 restype=container
  GetContainerProperties HEAD 1 restype=container
  GetContainerMetadata GET 1 restype=container comp=metadata
  SetContainerMetadata PUT 1 restype=container comp=metadata
  GetContainerACL GET 1 restype=container comp=acl
  SetContainerACL PUT 1 restype=container comp=acl
  LeaseContainer PUT 1 restype=container comp=lease
  RestoreContainer PUT 1 restype=container comp=undelete
  RenameContainer PUT 1 restype=container comp=rename
  ListBlobs GET 1 restype=container comp=list
  GetBlob GET 2
  GetBlobProperties HEAD 2
  DeleteBlob DELETE 2
  PutBlobFromURL PUT 2 @x-ms-blob-type @x-ms-copy-source
  CopyBlob PUT 2 @x-ms-copy-source
  PutBlob PUT 2
  AbortCopyBlob PUT 2 comp=copy
  IncrementalCopyBlob PUT 2 comp=incrementalcopy
  SetBlobProperties PUT 2 comp=properties
  GetBlobMetadata GET 2 comp=metadata
  SetBlobMetadata PUT 2 comp=metadata
  GetBlobTags GET 2 comp=tags
  SetBlobTags PUT 2 comp=tags
  LeaseBlob PUT 2 comp=lease
  SnapshotBlob PUT 2 comp=snapshot
  UndeleteBlob PUT 2 comp=undelete
  SetBlobTier PUT 2 comp=tier
  SetBlobExpiry PUT 2 comp=expiry
  SetBlobLegalHold PUT 2 comp=legalhold
  SetBlobImmutabilityPolicy PUT 2 comp=immutabilityPolicies
  DeleteBlobImmutabilityPolicy DELETE 2 comp=immutabilityPolicies
  QueryBlobContents POST 2 comp=query
  PutBlock PUT 2 comp=block
  PutBlockFromURL PUT 2 comp=block @x-ms-copy-source
  PutBlockList PUT 2 comp=blocklist
  GetBlockList GET 2 comp=blocklist
  PutPage PUT 2 comp=page
  PutPageFromURL PUT 2 comp=page @x-ms-copy-source
  GetPageRanges GET 2 comp=pagelist
  AppendBlock PUT 2 comp=appendblock
  AppendBlockFromURL PUT 2 comp=appendblock @x-ms-copy-source
  SealAppendBlob PUT 2 comp=seal`;

const DATA_LAKE_OPERATIONS = `
  ListFilesystems GET 0 resource=account
  CreateFilesystem PUT 1 resource=filesystem
  DeleteFilesystem DELETE 1 resource=filesystem
  GetFilesystemProperties HEAD 1 resource=filesystem
  SetFilesystemProperties PATCH 1 resource=filesystem
  ListPaths GET 1 resource=filesystem
  CreateFile PUT 2 resource=file
  CreateDirectory PUT 2 resource=directory
  RenamePath PUT 2 @x-ms-rename-source
  ReadFile GET 2
  DeletePath DELETE 2
  LeasePath POST 2 @x-ms-lease-action
  GetPathProperties HEAD 2
  GetPathStatus HEAD 2 action=getStatus
  GetAccessControl HEAD 2 action=getAccessControl
  AppendFile PATCH 2 action=append
  FlushFile PATCH 2 action=flush
  SetPathProperties PATCH 2 action=setProperties
  SetAccessControl PATCH 2 action=setAccessControl
  SetAccessControlRecursive PATCH 2 action=setAccessControlRecursive`;

export const azureBlob: CatalogVendor = {
  name: 'azure-blob',
  hosts: [`*.blob.${STORAGE_DOMAIN}`],
  routes: '/ /{container} /{container}/{blob+}',
  operations: { service: 'Blob', list: BLOB_OPERATIONS },
  otherApis: [
    {
      hosts: [`*.dfs.${STORAGE_DOMAIN}`],
      routes: '/ /{filesystem} /{filesystem}/{path+}',
      operations: { service: 'DataLake', list: DATA_LAKE_OPERATIONS },
    },
  ],
  dialect: { requests: [] },
  faults: { headers: ['x-ms-error-code'], outcomes: { rate_limited: ['ServerBusy'] } },
  quotaScope: ['tenant'],
  kindInUrl: /^[^/]+\/([^/?]+)/,
  requestIdHeaders: ['x-ms-request-id'],
};
